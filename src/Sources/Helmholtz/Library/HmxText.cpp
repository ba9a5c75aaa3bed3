#include "Sources/Helmholtz/Library/HmxText.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <vector>

#include "CoolProp/StringTools.h"
#include "CoolProp/detail/Errors.h"
#include "Support/Text/JsonWriter.h"
#include "Support/Text/Text.h"
#include "Support/Warnings.h"

namespace CoolProp::detail {
namespace {

constexpr const char* block_mark = "#MXM";

/// Reads the lines that are not comments, as words.
class Lines {
  public:
    explicit Lines(const std::string& hmx) : lines_(strsplit(hmx, '\n')) {}

    /// Empty at the end of the text.
    std::vector<std::string> next() {
        std::vector<std::string> words;
        while (words.empty() && read_ < lines_.size()) {
            std::string line = strstrip(lines_[read_].substr(0, lines_[read_].find('!')));
            ++read_;
            if (line.rfind('?', 0) == 0) continue;
            std::replace(line.begin(), line.end(), '\t', ' ');
            words = strsplit(line, ' ');
            words.erase(std::remove(words.begin(), words.end(), ""), words.end());
        }
        return words;
    }

    std::vector<std::string> words(std::size_t at_least) {
        std::vector<std::string> found = next();
        if (found.size() < at_least) fail(text("it has {} words, but needs {}", found.size(), at_least));
        return found;
    }

    std::vector<double> numbers(std::size_t at_least) {
        std::vector<double> found;
        for (const std::string& word : words(at_least)) {
            try {
                found.push_back(string2double(word));
            } catch (const ValueError&) {
                fail(text("\"{}\" is not a number", word));
            }
        }
        return found;
    }

    /// A count of lines, which cannot be more than the text has.
    [[nodiscard]] std::size_t count(double number) const {
        if (!(number >= 0 && number <= static_cast<double>(lines_.size()) && number == std::floor(number)))
            fail(text("{} is not a count of terms", number));
        return static_cast<std::size_t>(number);
    }

  private:
    [[noreturn]] void fail(const std::string& why) const {
        throw ValueError(text("HMX.BNC text, line {}: {}", read_, why));
    }

    std::vector<std::string> lines_;
    std::size_t read_ = 0;
};

/// Reads the rest of a block. Nothing if it has terms of another kind.
std::optional<JsonValue> read_function(const std::string& name, Lines& lines) {
    lines.words(1);
    lines.numbers(1);
    const std::vector<double> counts = lines.numbers(2);
    const auto count_at = [&](std::size_t k) { return k < counts.size() ? lines.count(counts[k]) : 0; };
    const std::size_t powers = count_at(0), bells = count_at(3);
    const std::vector<const char*> of_power{"n", "t", "d", "l"},
        of_bell{"n", "t", "d", "eta", "epsilon", "beta", "gamma"};
    const bool known_powers = powers == 0 || count_at(1) == 3 || count_at(1) == of_power.size();
    if (!known_powers || (bells != 0 && count_at(4) != of_bell.size()) || count_at(5) != 0 || count_at(7) != 0)
        return std::nullopt;

    std::vector<std::map<std::string, double>> terms(powers + bells);
    for (std::size_t k = 0; k < terms.size(); ++k) {
        const std::size_t width = count_at(k < powers ? 1 : 4);
        const std::vector<double> row = lines.numbers(width);
        for (std::size_t column = 0; column < width; ++column)
            terms[k][(k < powers ? of_power : of_bell)[column]] = row[column];
    }
    JsonValue function = JsonValue::object({{"Name", name}, {"type", "GERG-2008"}, {"Npower", powers}});
    for (const char* key : {"n", "t", "d", "l", "eta", "epsilon", "beta", "gamma"}) {
        JsonValue column = JsonValue::array();
        for (auto& term : terms) column.push_back(term[key]);
        function.set(key, std::move(column));
    }
    return function;
}

}  // namespace

bool is_hmx_text(const std::string& given) {
    return given.rfind(block_mark, 0) == 0 || given.find(std::string("\n") + block_mark) != std::string::npos;
}

std::string hmx_functions_as_json(const std::string& hmx) {
    Lines lines(hmx);
    JsonValue functions = JsonValue::array();
    std::vector<std::string> left_out;
    for (auto words = lines.next(); !words.empty(); words = lines.next()) {
        if (words.front() == "BNC") left_out.emplace_back("its binary pairs");
        if (words.front() != block_mark) continue;
        const std::string name = lines.words(1).front();
        if (auto function = read_function(name, lines)) {
            functions.push_back(*std::move(function));
        } else {
            left_out.push_back("the function " + name);
        }
    }
    if (!left_out.empty())
        warn(
            text("Of the HMX.BNC text, these were not read: {}. Give pairs to set_interaction_parameters, and "
                 "functions to set_departure_functions, as JSON.",
                 strjoin(left_out, ", ")));
    return functions.dump();
}

}  // namespace CoolProp::detail
