#pragma once
#include <memory>
#include <string>
#include <vector>

#include "CoolProp/AbstractState.h"

namespace CoolProp {

namespace sbtl::detail {
struct TableOptions;
}

/// A source at table speed, within the tolerances of Web/reference/accuracy.md. Tables are shared by all states of a
/// process, and each is loaded or built when it is first needed.
class SVDSBTLBackend : public AbstractState {
  public:
    /// Tables over any source. Nothing is built yet, unless the option `prebuild` is set.
    /// @param source a built-in one from make_source, or your own; not null
    /// @param options_json as Web/reference/options.md describes, or empty for the defaults
    /// @throws ValueError for an unknown key, a bad value, or a source whose constants cannot be tabulated
    explicit SVDSBTLBackend(const std::shared_ptr<const sbtl::Source>& source, const std::string& options_json = "");
    /// The same as the factory's "SVDSBTL&" and `source`: SVDSBTLBackend("Water", "HEOS").
    SVDSBTLBackend(const std::string& fluid, const std::string& source)
        : SVDSBTLBackend(make_source(source, fluid), "{}") {}
    /// The copy shares the tables.
    SVDSBTLBackend(const SVDSBTLBackend& other);
    ~SVDSBTLBackend() override;

    [[nodiscard]] std::unique_ptr<AbstractState> clone() const override;
    [[nodiscard]] std::string backend_name() const override { return "SVDSBTLBackend"; }

    /// The mass-based pairs whose tables this process has loaded for these options.
    [[nodiscard]] std::vector<input_pairs> registered_input_pairs() const;

    /// As JSON: tiles, bytes, worst checked errors and the share left to the source, for each group of the pair's table
    /// that is loaded. The state group is loaded if it is not.
    /// @param pair one of the ten pairs that have a table of their own
    /// @param geometry also outline every region and tile
    /// @throws ValueError for any other pair
    [[nodiscard]] std::string table_report(input_pairs pair, bool geometry = false) const;

  protected:
    void solve(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, Core& core) override;
    sbtl::Point calc_point() override;
    Slopes calc_slopes() override;
    double calc_fundamental_derivative() override;
    double calc_cp() override;
    double calc_speed_sound() override;
    sbtl::Saturation calc_saturation() override;
    double calc_surface_tension() override;
    [[nodiscard]] double calc_surface_tension_at(double T) const override;
    double calc_viscosity(Side side) override { return transport_of(sbtl::Transport::viscosity, side); }
    double calc_conductivity(Side side) override { return transport_of(sbtl::Transport::conductivity, side); }
    void calc_batch(const detail::Batch& batch) const override;

  private:
    SVDSBTLBackend(const std::shared_ptr<const sbtl::Source>& source, const sbtl::detail::TableOptions& options,
                   bool has_json);

    void solve_carefully(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, bool left_by_kernel);
    double transport_of(sbtl::Transport property, Side side);

    struct Internals;
    std::unique_ptr<Internals> internals_;
};

}  // namespace CoolProp
