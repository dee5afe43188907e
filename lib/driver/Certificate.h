#pragma once

#include "driver/Batch.h"
#include "driver/Task.h"

#include <nlohmann/json_fwd.hpp>

/// The certificate of a C file, as docs/certificates.md describes it.
namespace invgen::driver {

constexpr auto programCertificateFormat = "invgen-certificate";
constexpr int certificateVersion = 2;

std::string writeCertificate(const Source& source, const Agenda& agenda);
/// The certificates of several files as one.
std::string joinCertificates(const std::vector<std::string>& texts);

/// Fills in, from a certificate, what `given` leaves at its default. Compiler flags can define any
/// assertion away, so they are never taken from it.
SourceOptions optionsFor(const nlohmann::json& certificate, SourceOptions given);

/// A warning for each way in which the certificate, and not `given`, narrows what is claimed.
std::vector<std::string> narrowings(const nlohmann::json& certificate, const SourceOptions& given);

/// Derives all conditions from the source again and publishes what the certificate proves. Only in
/// a worker. Like optionsFor, it throws on JSON of the wrong shape.
void recheckFile(const nlohmann::json& certificate, const FileContext& context);

} // namespace invgen::driver
