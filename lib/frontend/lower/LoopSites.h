#pragma once

#include "frontend/lower/Context.h"

namespace invgen::frontend {

/// Notes that a block is the head of a loop, or a label.
PendingSite& addSite(Context& context, BlockId block, const Node& node);
/// Sets Block::loop for each site, and Lowered::loopWrites if that is asked for.
void completeSites(Context& context);

/// Records in a site what is written while it lives, if that is asked for.
class WriteRecorder {
public:
  WriteRecorder(Context& context, PendingSite& site);
  ~WriteRecorder();
  WriteRecorder(const WriteRecorder&) = delete;
  WriteRecorder& operator=(const WriteRecorder&) = delete;

private:
  Context* context_;
  PendingSite* site_;
  Watch watch_;
};

} // namespace invgen::frontend
