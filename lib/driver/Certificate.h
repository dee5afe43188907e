#pragma once

#include "driver/Batch.h"
#include "driver/Source.h"
#include "driver/Task.h"

#include <nlohmann/json_fwd.hpp>

/// The certificate of a C file, as docs/certificates.md describes it.
namespace invgen::driver {

constexpr auto programCertificateFormat = "invgen-certificate";
constexpr int certificateVersion = 1;

std::string writeCertificate(const Source& source, const Agenda& agenda);

/// Fills in, from a certificate, what `given` leaves at its default. Compiler flags can define any
/// assertion away, so they are never taken from it.
SourceOptions optionsFor(const nlohmann::json& certificate, SourceOptions given);

/// Derives all conditions from the source again and publishes what the certificate proves. Only in
/// a worker. Like optionsFor, it throws on JSON of the wrong shape.
void recheckFile(const Source& source, const nlohmann::json& certificate,
                 const FileContext& context);

} // namespace invgen::driver
