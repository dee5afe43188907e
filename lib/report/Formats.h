#pragma once

#include "invgen/Report.h"

/// The values of `--format`, described in docs/output.md.
namespace invgen::report {

enum class Colour : std::uint8_t { Off, On };

/// Like a compiler's: each verdict, then its notes, and a summary last.
std::string toText(const Report& report, Colour colour = Colour::Off);
std::string toText(const Message& message, Colour colour = Colour::Off);

std::string toJsonText(const Report& report);

/// SARIF 2.1.0. Files below the absolute path `root` are named relative to it.
std::string toSarif(const Report& report, const std::string& root);

std::string toJUnit(const Report& report);

/// All of a FileReport or InterpolationReport, byte for byte, for the way between two processes.
template <class AnyReport>
std::string serialise(const AnyReport& report);
template <class AnyReport>
AnyReport deserialise(std::string_view bytes);

} // namespace invgen::report
