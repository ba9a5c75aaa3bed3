// The sweep itself: each of its checks fails a backend that is wrong in just that way, and passes one that is right.
#include <functional>

#include "Catch.h"
#include "Tests/Sweep.h"
#include "Thermo/Derivatives/BatchQuantities.h"

using namespace CoolProp;
using sbtl::Point;
using sweep::Fault;
using sweep::State;

namespace {

/// Steam, with a hole in its viscosity between 700 and 800 K. `change` may alter any state, or refuse it.
class Steam : public sbtl::Source {
  public:
    using Change = std::function<sbtl::Status(sbtl::Status, State&)>;

    explicit Steam(Change change = {}, std::pair<double, double> hole = {700, 800})
        : change_(std::move(change)), hole_(hole) {
        constants_ = inner_->constants();
    }

    sbtl::Status flash(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, State& state,
                       std::string* why) const override {
        const sbtl::Status status = inner_->flash(pair, first, second, imposed, state, why);
        return change_ ? change_(status, state) : status;
    }
    Point evaluate(int branch, double T, double rho, double p) const override {
        return inner_->evaluate(branch, T, rho, p);
    }
    sbtl::Curvature curvature(const Point& point) const override { return inner_->curvature(point); }
    bool saturation_at_p(double p, sbtl::Saturation& ends) const override { return inner_->saturation_at_p(p, ends); }
    bool saturation_at_T(double T, sbtl::Saturation& ends) const override { return inner_->saturation_at_T(T, ends); }
    std::vector<sbtl::Border> borders() const override { return inner_->borders(); }
    double viscosity(const Point& point) const override {
        return point.T > hole_.first && point.T < hole_.second ? sbtl::not_a_number : inner_->viscosity(point);
    }
    double conductivity(const Point& point) const override { return inner_->conductivity(point); }
    double surface_tension(double T) const override { return inner_->surface_tension(T); }

  private:
    std::shared_ptr<const sbtl::Source> inner_ = make_source("IF97", "Water");
    Change change_;
    std::pair<double, double> hole_;
};

/// Its source is Steam(), but it answers updates from one other source and batches from another.
class Impostor : public AbstractState {
  public:
    Impostor(Steam for_updates, Steam for_batches, int hole_status = fast_evaluate_unsupported_output)
        : AbstractState(std::make_shared<Steam>()),
          for_updates_(std::move(for_updates)),
          for_batches_(std::move(for_batches)),
          hole_status_(hole_status) {}

    [[nodiscard]] std::unique_ptr<AbstractState> clone() const override { return std::make_unique<Impostor>(*this); }
    [[nodiscard]] std::string backend_name() const override { return "Impostor"; }

  protected:
    void solve(sbtl::Pair pair, double first, double second, sbtl::Phase imposed, Core& core) override {
        const sbtl::Status status = for_updates_.flash(pair, first, second, imposed, state_, nullptr);
        if (status != sbtl::Status::ok) fail_to_solve(status, "refused");
        adopt(state_, core);
    }
    double calc_viscosity(Side /*side*/) override { return for_updates_.viscosity(state_.point); }
    void calc_batch(const detail::Batch& batch) const override {
        detail::flash_batch(batch, for_batches_);
        std::replace(batch.status, batch.status + batch.count, int{fast_evaluate_unsupported_output}, hole_status_);
    }

  private:
    Steam for_updates_, for_batches_;
    int hole_status_;
    State state_;
};

sweep::Findings findings_of(const Impostor& backend, const std::vector<State>& states) {
    return sweep::compare(backend, sweep::pair_named("HP"), states);
}

const std::vector<State>& usual_states() {
    static const std::vector<State> states = sweep::states_to_sweep(Steam(), 1000);
    return states;
}

/// Steam with every state that it answers altered.
Steam altered(const std::function<void(State&)>& alter) {
    return Steam([alter](sbtl::Status status, State& state) {
        if (status == sbtl::Status::ok) alter(state);
        return status;
    });
}

/// The fault must be found, and blamed on the right one, whether updates or batches have it.
void check_found(const Steam& wrong, sweep::Property property, Fault fault,
                 const std::vector<State>& states = usual_states()) {
    for (const bool in_updates : {true, false}) {
        const auto found = findings_of(in_updates ? Impostor(wrong, Steam()) : Impostor(Steam(), wrong), states);
        CAPTURE(in_updates, found.faults("Steam"));
        CHECK(found.failed[property] > 0);
        CHECK(found.where[property].verdict.fault == fault);
        CHECK(found.where[property].verdict.from_update == in_updates);
    }
}

std::string faults_of(const Steam& steam, const std::vector<State>& states = usual_states()) {
    return findings_of(Impostor(steam, steam), states).faults("Steam");
}

State state_at(sbtl::Pair pair, double first, double second) {
    State state;
    REQUIRE(Steam().flash(pair, first, second, sbtl::Phase::not_imposed, state, nullptr) == sbtl::Status::ok);
    return state;
}

}  // namespace

TEST_CASE("The sweep passes a backend that is its source, holes and all", "[sweep]") {
    const sweep::Findings found = findings_of(Impostor(Steam(), Steam()), usual_states());
    CHECK_THAT(found.faults("Steam"), Catch::Matchers::Equals(""));
    CHECK(found.holes > 10);
    CHECK(*std::min_element(found.compared.begin(), found.compared.end()) > 100);
}

TEST_CASE("The sweep fails a value just beyond its limit, and passes one just within", "[sweep]") {
    const auto off_by = [](double share) {
        return altered([share](State& state) { state.point.s += share * 1e-6 * 461.526; });
    };
    check_found(off_by(1.01), sweep::s, Fault::beyond_limit);
    CHECK(faults_of(off_by(0.99)).empty());
    check_found(altered([](State& state) { state.point.cv *= 1 + 1.01e-5; }), sweep::cv, Fault::beyond_limit);
}

TEST_CASE("The sweep fails a wrong Q", "[sweep]") {
    // At 1 bar, 2e-6 R Tc / (h'' - h') = 2e-6 * 461.526 * 647.096 / 2257.5e3 = 2.65e-7.
    const std::vector<State> wet{state_at(sbtl::Pair::PQ, 1e5, 0.5)};
    check_found(altered([](State& state) { state.Q += 2.7e-7; }), sweep::Q, Fault::beyond_limit, wet);
    CHECK(faults_of(altered([](State& state) { state.Q += 2.6e-7; }), wet).empty());
}

TEST_CASE("The sweep fails a wrong phase, unless the state is within the limits of a boundary", "[sweep]") {
    const Steam never_wet = altered([](State& state) { state = {state.saturation.vapour, -1, {}}; });
    check_found(never_wet, sweep::phase, Fault::wrong_phase, {state_at(sbtl::Pair::PQ, 1e5, 1 - 1e-6)});
    CHECK(faults_of(never_wet, {state_at(sbtl::Pair::PQ, 1e5, 1 - 1e-8)}).empty());

    const Steam always_wet = altered([](State& state) { state = state_at(sbtl::Pair::PQ, 1e5, 0.5); });
    check_found(always_wet, sweep::phase, Fault::wrong_phase, {state_at(sbtl::Pair::PT, 1e5, 400)});

    const Steam hotter = altered([](State& state) { state.point.T *= 1 + 5e-7; });
    const Steam much_hotter = altered([](State& state) { state.point.T *= 1 + 5e-6; });
    CHECK(faults_of(hotter, {state_at(sbtl::Pair::PT, 3e7, 647.096 * (1 - 1e-7))}).empty());
    check_found(much_hotter, sweep::phase, Fault::wrong_phase, {state_at(sbtl::Pair::PT, 3e7, 647.096 * (1 - 3e-6))});
}

TEST_CASE("The sweep fails a hole that is filled, too wide, or without status 4", "[sweep]") {
    check_found(Steam({}, {750, 800}), sweep::viscosity, Fault::invented);
    check_found(Steam({}, {650, 800}), sweep::viscosity, Fault::missing);
    for (const int status : {fast_evaluate_ok, fast_evaluate_out_of_range}) {
        const sweep::Findings found = findings_of(Impostor(Steam(), Steam(), status), usual_states());
        CHECK(mentions(found.faults("Steam"), "a hole needs 4"));
    }
}

TEST_CASE("The sweep fails a state that is refused, or answered beyond the source's range", "[sweep]") {
    const Steam timid(
        [](sbtl::Status status, State& state) { return state.point.T > 1000 ? sbtl::Status::out_of_range : status; });
    check_found(timid, sweep::T, Fault::missing);
    CHECK(findings_of(Impostor(timid, Steam()), usual_states()).unanswered > 0);

    const Steam bold([](sbtl::Status status, State& state) {
        if (status != sbtl::Status::ok) state = state_at(sbtl::Pair::PT, 1e5, 273.15);
        return sbtl::Status::ok;
    });
    check_found(bold, sweep::T, Fault::invented);
}

TEST_CASE("The sampler keeps to the range of the options", "[sweep]") {
    const Steam steam;
    const auto range = [&](const char* options) { return sweep::range_of(steam.constants(), options); };
    std::size_t outside = 0, wet = 0;
    for (const State& state :
         sweep::demanding_states(steam, 1000, 1, range(R"({"pmin": 1e5, "pmax": 1e6, "Tmin": 400, "Tmax": 600})"))) {
        const Point& x = state.point;
        outside += x.p < 1e5 || x.p > 1e6 || x.T < 400 || x.T > 600 ? 1 : 0;
        wet += state.two_phase() ? 1 : 0;
    }
    CHECK((outside == 0 && wet > 100));
    // IF97 ends at 50 MPa above 1073.15 K.
    const auto empty = range(R"({"pmin": 6e7, "Tmin": 1200})");
    CHECK(mentions(error_of([&] { sweep::random_states(steam, 1, 1, empty); }), "no state could be drawn"));
}
