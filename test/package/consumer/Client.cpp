#include <invgen/invgen.h>

#include <iostream>

int main(int count, char** files) {
  invgen::VerifyOptions options;
  options.source.compilerFlags = {"-DLIMIT=10"};
  const invgen::Report report = invgen::verify({files + 1, files + count}, options);
  for (const invgen::FileReport& file : report.files)
    for (const invgen::PropertyReport& property : file.properties)
      if (std::holds_alternative<invgen::Proved>(property.verdict))
        std::cout << "line " << property.location.line << ": " << property.text << '\n';
  return static_cast<int>(report.outcome());
}
