// What the commands share.
#pragma once

#include <functional>

#include "app/commands.hpp"

namespace cairo {

/// Splits each name=value. `flag` is for the message.
std::vector<std::pair<std::string, std::string>> assignments(const std::vector<std::string>& words,
                                                             const char* flag);
/// `form` is the hint for a part that is no number.
std::vector<double> numbers_in(const std::string& text, char separator, const char* form);
/// The files and reading options that the arguments name.
Setup setup_of(const Arguments& arguments);
/// The shape and the flags, with every --set read for this design.
Sizing sizing_of(const Design& design, const Arguments& arguments);

/// The inputs are the files that the command line names, and those in `read`.
void refuse_to_replace_inputs(const std::filesystem::path& output, const Arguments& arguments,
                              std::vector<std::string> read = {});
/// Returns `files`, if none of them would replace an input in the output folder.
Files sparing_inputs(Files files, const Arguments& arguments, const std::vector<std::string>& read = {});
/// Writes one file whole, or leaves it as it was.
void write_file(const std::filesystem::path& path, const std::string& text);
/// Writes checked files, or else the evidence against them under names of its own.
Files write_checked(const std::filesystem::path& folder, Console console, const std::function<Files()>& make);
/// Within a catch block: prints the exception, and gives its exit status.
int report_error(std::ostream& errors);
/// The line that ends a run.
void announce(const Result& result, const std::string& folder, Console console);

}  // namespace cairo
