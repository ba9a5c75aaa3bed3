// A state as text, for pickles: the factory's arguments, and the update to repeat.
#include "Interface/Backends/Factory.h"
#include "Interface/Mixtures/MixtureBackend.h"
#include "Support/Text/Json.h"
#include "Support/Text/JsonWriter.h"
#include "Support/Text/Text.h"

namespace CoolProp {
namespace {

using detail::Json;
using detail::JsonValue;
using detail::text;

/// Of the format. Every earlier one must still be read.
constexpr int serial_version = 1;

}  // namespace

std::string AbstractState::serialize() const {
    JsonValue json = JsonValue::object({
        {"version", serial_version},
        {"backend", method_ != nullptr ? text("{}&{}", method_, fluid().source) : fluid().source},
        {"fluid", name()},
        {"options", Json::parse(options_.empty() ? "{}" : options_, "options")},
        {"offset", JsonValue::array({offset_.h, offset_.s})},
        {"imposed", phase_lookup_string(imposed_)},
    });
    if (mixture_) json.set("mixture", static_cast<const detail::MixtureBackend&>(*this).to_json());
    if (valid_) {
        JsonValue last = JsonValue::object({
            {"pair", get_input_pair_short_desc(pair_)},
            {"inputs", JsonValue::array({inputs_[0], inputs_[1]})},
            {"imposed", phase_lookup_string(imposed_at_update_)},
        });
        // The state itself is the guess that picks it again.
        if (!from_backend()) last.set("guess", JsonValue::object({{"T", T()}, {"rhomolar", rhomolar()}}));
        json.set("state", std::move(last));
    }
    return json.dump();
}

std::unique_ptr<AbstractState> AbstractState::deserialize(const std::string& serialized) {
    const Json json = Json::parse(serialized, "serialized state");
    if (const int version = json["version"].as_integer(1); version > serial_version)
        json["version"].fail(text("is {}, but this svdsbtl reads up to {}. Upgrade it", version, serial_version));
    std::optional<detail::MixtureParts> mixture;
    if (const std::optional<Json> own = json.find("mixture")) mixture = detail::MixtureBackend::parts_from(*own);
    std::unique_ptr<AbstractState> state =
        detail::parse_recipe(json["backend"].as_string(), json["fluid"].as_string(), json["options"].dump())
            .make_state(mixture ? &*mixture : nullptr);
    state->offset_ = {json["offset"][0].as_number(), json["offset"][1].as_number()};
    if (const auto last = json.find("state")) {
        state->specify_phase(get_phase_index((*last)["imposed"].as_string()));
        GuessesStructure guesses;
        if (const auto guess = last->find("guess")) {
            guesses.T = (*guess)["T"].as_number();
            guesses.rhomolar = (*guess)["rhomolar"].as_number();
        }
        state->update_with_guesses(get_input_pair_index((*last)["pair"].as_string()), (*last)["inputs"][0].as_number(),
                                   (*last)["inputs"][1].as_number(), guesses);
    }
    state->specify_phase(get_phase_index(json["imposed"].as_string()));
    return state;
}

}  // namespace CoolProp
