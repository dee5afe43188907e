#include "Heap.h"

#include <cstdlib>

#include <malloc.h>
#include <sys/mman.h>

namespace invgen::cli {

void useHugePages() {
  constexpr int hugePage = 2 << 20;
  constexpr int size = 12 * hugePage;
  // Blocks of this size must come from the heap, and stay with it when they are freed.
  mallopt(M_MMAP_THRESHOLD, size + 2 * hugePage);
  mallopt(M_TRIM_THRESHOLD, 2 * size);
  if (void* block = std::aligned_alloc(hugePage, size)) {
    madvise(block, size, MADV_HUGEPAGE);
    std::free(block);
  }
}

} // namespace invgen::cli
