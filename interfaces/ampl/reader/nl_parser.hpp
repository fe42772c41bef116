// Reads a .nl file, and trusts nothing in it.
#pragma once

#include "nl_file.hpp"
#include "nl_header.hpp"
#include "nl_tokens.hpp"

namespace slcl::ampl {

/// Reads what follows the header, and adds the variables to the NLP. Throws Error, with the cause and the place, unless
/// the file is a whole .nl model of a kind that slcl solves.
NlFile parse_segments(NlTokens& tokens, const NlHeader& header, FormulaNlp& nlp);

}  // namespace slcl::ampl
