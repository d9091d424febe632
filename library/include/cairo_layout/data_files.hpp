#pragma once

#include "cairo_layout/cairo_layout.hpp"
#include "core/technology/technology.hpp"
#include "interpreter/parse/program.hpp"

// Finding and loading what the user names: a path, or something that ships with the program.
namespace cairo {

/// The folder that holds tech, stdlib and templates: as the environment says, as installed, or in the
/// checkout.
std::filesystem::path data_folder();

/// The input's own text, or else the file that it names.
Source load_source(const Input& input);
/// Likewise, but a plain name may be that of a shipped technology.
Source technology_source(const Input& input);
/// Where the fit of a technology file lies.
std::filesystem::path fit_file_of(const std::filesystem::path& technology);
/// The technology in `source`, which `input` named, with a fit if there is one for its stack: the one beside
/// the file, or else the shipped one of its process.
Technology load_technology(const Input& input, const Source& source);
/// The input's own text, or the file or the shipped template that it names.
Source template_source(const Input& input);
/// That template, parsed, with all that it imports.
Program load_template(const Input& input);
/// Its imports are the standard library's, whatever files lie in the working folder.
Program load_draft(const std::string& text);

}  // namespace cairo
