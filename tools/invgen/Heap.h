#pragma once

namespace invgen::cli {

/// Asks for huge pages behind the first part of the heap, where the system has them. Z3's context
/// fills 17 MB at once, and taking that a small page at a time costs more than most proofs.
void useHugePages();

} // namespace invgen::cli
