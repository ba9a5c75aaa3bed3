#include "Sources/Helmholtz/Library/CommonNames.h"

#include <algorithm>
#include <string_view>

#include "CoolProp/detail/strings.h"

namespace CoolProp::detail {
namespace {

struct CommonNames {
    std::string_view fluid;
    std::string_view names;  ///< in capitals, of letters and digits only, with a space on each side
};

constexpr CommonNames common_names[] = {
    {"Water", " STEAM ICE VAPOR VAPOUR FEEDWATER CONDENSATE LIGHTWATER AQUA WASSER EAU AGUA "},
    {"HeavyWater", " DEUTERIUMOXIDE "},
    {"Oxygen", " LOX GOX LO2 GO2 DIOXYGEN "},
    {"Nitrogen", " LIN LN LN2 GN2 GAN DINITROGEN "},
    {"Hydrogen", " LH2 GH2 NORMALHYDROGEN "},
    {"Helium", " LHE GHE HE4 HELIUM4 "},
    {"Argon", " LAR GAR "},
    {"Neon", " LNE "},
    {"Krypton", " LKR "},
    {"Xenon", " LXE "},
    {"Air", " ATMOSPHERE LAIR "},
    {"Methane", " NATURAL NATURALGAS LNG CNG LCH4 GCH4 BIOGAS MARSHGAS "},
    {"n-Propane", " LPG AUTOGAS "},
    {"CarbonDioxide", " DRYICE LCO2 SCO2 CARBONICACID "},
    {"NitrousOxide", " LAUGHINGGAS NITROUS NOS "},
    {"Ethanol", " ALCOHOL ETHYLALCOHOL ETOH SPIRIT "},
    {"Methanol", " METHYLALCOHOL WOODALCOHOL MEOH "},
    {"Acetone", " PROPANONE "},
    {"Ethylene", " ETHENE "},
    {"Propylene", " PROPENE "},
    {"Toluene", " METHYLBENZENE TOLUOL "},
    {"DiethylEther", " ETHER "},
    {"PropyleneGlycol", " GLYCOL "},
    {"R12", " FREON "},
    {"R410A", " PURON "},
    {"n-Octane", " GASOLINE PETROL "},
    {"n-Dodecane", " KEROSENE DIESEL JETA JETFUEL RP1 "},
};

/// Words that say in what state or of what grade a fluid is.
constexpr std::string_view state_words =
    " LIQUID LIQUEFIED GAS GASEOUS VAPOR VAPOUR DRY WET PURE COMPRESSED SATURATED SUPERHEATED SUPERCRITICAL HOT COLD "
    "CHILLED DISTILLED ANHYDROUS REFRIGERANT ";

bool lists(std::string_view words, const std::string& word) {
    return words.find(" " + word + " ") != std::string_view::npos;
}

}  // namespace

std::string meant_by(const std::string& name) {
    std::string whole, essential, word;
    for (const char letter : upper(name) + ' ') {
        if ((letter >= 'A' && letter <= 'Z') || (letter >= '0' && letter <= '9')) {
            word += letter;
            continue;
        }
        whole += word;
        if (!lists(state_words, word)) essential += word;
        word.clear();
    }
    for (const std::string& words : {whole, essential}) {
        for (const CommonNames& entry : common_names) {
            if (lists(entry.names, words)) return std::string(entry.fluid);
        }
    }
    return essential.empty() || essential == whole ? name : essential;
}

}  // namespace CoolProp::detail
