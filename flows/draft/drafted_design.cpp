// A design with no template gets a draft, so its constructor stands here, above the rest of the library.
#include "flows/draft/draft.hpp"

namespace cairo {

Design::Design(const Setup& setup) : state_(guarded([&] { return load_design(setup, draft_template); })) {}

}  // namespace cairo
