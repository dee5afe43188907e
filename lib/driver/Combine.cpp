#include "driver/Combine.h"

#include "driver/Certificate.h"
#include "driver/Verdicts.h"

#include <algorithm>

namespace invgen::driver {
namespace {

/// Two files may reach one header by different paths.
class Places {
public:
  Place operator()(const Location& location) {
    const auto [path, isNew] = paths_.try_emplace(location.file);
    if (isNew)
      path->second = canonicalPath(location.file);
    return {path->second, location.line, location.column, location.endLine, location.endColumn};
  }

private:
  std::map<std::string, std::string> paths_;
};

/// A property in the report of one file.
struct Sighting {
  FileReport* file = nullptr;
  PropertyReport* property = nullptr;
};

template <class Item, class Key>
void appendNew(std::vector<Item>& items, const std::vector<Item>& more, Key key) {
  for (const Item& item : more)
    if (std::ranges::none_of(items, [&](const Item& known) { return key(known) == key(item); }))
      items.push_back(item);
}

class Combination {
public:
  explicit Combination(Report& report) : files_(report.files) {
    for (FileReport& file : files_)
      for (PropertyReport& property : file.properties)
        sightings_[places_(property.location)][property.kind].push_back({&file, &property});
  }

  void run() {
    std::set<const PropertyReport*> kept;
    for (const auto& [place, kinds] : sightings_)
      for (const auto& [kind, sightings] : kinds) {
        kept.insert(decide(place, sightings));
        dropFalseUnreachable(place, kind, sightings);
      }
    for (FileReport& file : files_) {
      std::vector<PropertyReport> own;
      for (PropertyReport& property : file.properties)
        if (kept.contains(&property))
          own.push_back(std::move(property));
      file.properties = std::move(own);
      dropRepeats(file);
    }
  }

private:
  /// The worst verdict, and among equals that of the file in which the property stands.
  const PropertyReport* decide(const Place& place, const std::vector<Sighting>& sightings) {
    const auto rank = [&](const Sighting& each) {
      return std::tuple(std::holds_alternative<Refuted>(each.property->verdict),
                        std::holds_alternative<Unknown>(each.property->verdict),
                        places_({each.file->path}).file == place.file);
    };
    PropertyReport* chosen = std::ranges::max(sightings, {}, rank).property;
    auto* proof = std::get_if<Proved>(&chosen->verdict);
    for (const Sighting& other : sightings) {
      if (proof == nullptr || other.property == chosen)
        continue;
      const Proved& more = std::get<Proved>(other.property->verdict);
      appendNew(proof->loops, more.loops, [&](const LoopReport& loop) {
        return std::tuple(places_(loop.location), loop.entryPoint, loop.invariants);
      });
      appendNew(proof->assumptions, more.assumptions, std::identity());
      appendNew(proof->assumedProperties, more.assumedProperties, std::ref(places_));
    }
    return chosen;
  }

  /// That no run reaches a property is true only if each file says so.
  void dropFalseUnreachable(const Place& place, const std::string& kind,
                            const std::vector<Sighting>& sightings) {
    const auto says = [&](const Message& message) {
      return message.text == unreachableWarning(kind) && places_(message.location) == place;
    };
    if (!std::ranges::all_of(sightings, [&](const Sighting& each) {
          return std::ranges::any_of(each.file->messages, says);
        }))
      for (const Sighting& each : sightings)
        std::erase_if(each.file->messages, says);
  }

  void dropRepeats(FileReport& file) {
    std::set<Place> checked;
    std::erase_if(file.notChecked, [&](const Location& location) {
      const Place place = places_(location);
      if (sightings_.contains(place))
        checked.insert(place);
      return checked.contains(place) || !unchecked_.insert(place).second;
    });
    std::erase_if(file.messages, [&](const Message& message) {
      const Place place = places_(message.location);
      // What is said of a whole file may tell its builds apart.
      if (message.severity == Message::Severity::Error ||
          (place.line == 0 && place.file == places_({file.path}).file))
        return false;
      const bool isOutdated = message.saysNotChecked && checked.contains(place);
      return isOutdated || !said_.emplace(place, message.text).second;
    });
  }

  std::vector<FileReport>& files_;
  Places places_;
  std::map<Place, std::map<std::string, std::vector<Sighting>>> sightings_;
  std::set<Place> unchecked_;
  std::set<std::pair<Place, std::string>> said_;
};

} // namespace

void combineVerdicts(Report& report) { Combination(report).run(); }

void combineArtifacts(Report& report, const std::set<Artifact>& wanted) {
  const std::map<Artifact, std::string> names{{Artifact::AnnotatedSource, "annotated source"},
                                              {Artifact::Certificate, "certificate"},
                                              {Artifact::Replay, "replay"},
                                              {Artifact::Plot, "plot"}};
  const bool isAlone = report.files.size() == 1;
  for (const auto& [artifact, name] : names) {
    std::vector<std::string> texts;
    for (const FileReport& file : report.files)
      if (file.artifacts.contains(artifact) &&
          (isAlone || !file.properties.empty() || !file.loops.empty()))
        texts.push_back(file.artifacts.at(artifact));
    if (texts.size() > 1 && artifact == Artifact::AnnotatedSource)
      continue;
    if (!texts.empty())
      report.artifacts[artifact] =
          artifact == Artifact::Certificate ? joinCertificates(texts) : texts.front();
    else if (wanted.contains(artifact) && !isAlone)
      report.messages.push_back({Message::Severity::Note, "no " + name + ": no file has one"});
  }
}

} // namespace invgen::driver
