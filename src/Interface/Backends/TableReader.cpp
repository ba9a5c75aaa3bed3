#include "Interface/Backends/TableReader.h"

#include <cstdio>

#include "Interface/Backends/TableDirectory.h"
#include "Support/Text/Text.h"
#include "Tiles/Build/Builder.h"

namespace CoolProp::detail {

using namespace sbtl::detail;

namespace {

/// In the order of tabulated_pairs.
constexpr input_pairs mass_pairs[] = {HmassP_INPUTS,     PT_INPUTS,         PSmass_INPUTS, DmassT_INPUTS,
                                      DmassUmass_INPUTS, HmassSmass_INPUTS, DmassP_INPUTS, PUmass_INPUTS,
                                      DmassHmass_INPUTS, DmassSmass_INPUTS};
constexpr input_pairs molar_pairs[] = {HmolarP_INPUTS,      PT_INPUTS,           PSmolar_INPUTS, DmolarT_INPUTS,
                                       DmolarUmolar_INPUTS, HmolarSmolar_INPUTS, DmolarP_INPUTS, PUmolar_INPUTS,
                                       DmolarHmolar_INPUTS, DmolarSmolar_INPUTS};

void show_progress(const std::string& line) {
    if (get_config_bool(SVDSBTL_SHOW_PROGRESS)) std::fputs((line + '\n').c_str(), stderr);
}

}  // namespace

CacheFolder svdsbtl_folder() { return table_folder(ALTERNATIVE_SVDTABLES_DIRECTORY, "SVDTables"); }

std::shared_ptr<const FluidTables> open_tables(const std::shared_ptr<const sbtl::Source>& source,
                                               const TableOptions& options) {
    TableContext context{{source, svdsbtl_folder()},
                         nullptr,
                         options,
                         sampling_builder([] { return thread_count(SVDSBTL_SAMPLING_THREADS); }, show_progress)};
    if (!options.patch_source.empty() && options.patch_source != source->constants().source)
        context.patch_source = make_source(options.patch_source, source->constants().name);
    std::shared_ptr<const FluidTables> tables = FluidTables::open(std::move(context));
    if (options.prebuild) tables->prepare_all();
    return tables;
}

std::vector<input_pairs> registered_input_pairs(const FluidTables& tables) {
    std::vector<input_pairs> pairs;
    for (std::size_t i = 0; i < tabulated_pairs.size(); ++i) {
        if (tables.loaded(tabulated_pairs[i]) != nullptr) pairs.push_back(mass_pairs[i]);
    }
    if (tables.loaded(sbtl::Pair::PQ) != nullptr) pairs.push_back(PQ_INPUTS);
    if (tables.loaded(sbtl::Pair::QT) != nullptr) pairs.push_back(QT_INPUTS);
    return pairs;
}

std::string table_report(const FluidTables& tables, input_pairs pair, bool geometry) {
    for (std::size_t i = 0; i < tabulated_pairs.size(); ++i) {
        if (pair == mass_pairs[i] || pair == molar_pairs[i])
            return report_of(tables.table(tabulated_pairs[i]), geometry);
    }
    const sbtl::Pair with_Q = pair == PQ_INPUTS ? sbtl::Pair::PQ : sbtl::Pair::QT;
    if ((pair == PQ_INPUTS || pair == QT_INPUTS) && tables.has_table(with_Q))
        return report_of(tables.table(with_Q), geometry);
    throw ValueError(
        text("Input pair {} has no table of its own. Ask for HmassP, PT, PSmass, DmassT, DmassUmass, "
             "HmassSmass, DmassP, PUmass, DmassHmass or DmassSmass_INPUTS.",
             static_cast<int>(pair)));
}

sbtl::Status TableReader::solve_carefully(sbtl::Pair pair, double first, double second, sbtl::Phase imposed,
                                          bool left_by_kernel, std::string& why) {
    const sbtl::Status status = tables_->solve(pair, first, second, imposed, lookup_, &why, left_by_kernel);
    if (!tables_->context().options.consistent && table_index(pair) >= 0)
        direct_[static_cast<int>(pair)] = tables_->loaded(pair);
    return status;
}

void TableReader::find_derivatives() {
    Slots slots;
    const bool quick =
        lookup_.table != nullptr && lookup_.table->slots_quickly(Group::derivatives, all_slots, lookup_, slots);
    derivatives_ = quick ? decode_derivatives(lookup_.state, slots) : lookup_.derivatives(all_slots);
    has_derivatives_ = true;
}

}  // namespace CoolProp::detail
