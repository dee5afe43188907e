#pragma once

#include "check/Emptiness.h"

#include <nlohmann/json_fwd.hpp>

namespace invgen {

// The format is in docs/interpolation.md. Each reader gives nothing for a malformed value.

nlohmann::json toJson(const EmptinessCertificate& certificate);
std::optional<EmptinessCertificate> emptinessCertificateFromJson(const nlohmann::json& json);

nlohmann::json toJson(const Polynomial& polynomial);
std::optional<Polynomial> polynomialFromJson(const nlohmann::json& json);

} // namespace invgen
