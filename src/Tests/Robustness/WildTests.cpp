// What a diverging solver sends: every value gets a right answer or a clear refusal, and valid ones raise no trap.
#include <cfenv>
#include <cfloat>
#include <cstring>
#include <iostream>
#include <set>

#include "Boundaries.h"
#include "CoolProp/CoolPropLib.h"
#include "Sources/Helmholtz/Library/FluidLibrary.h"
#include "Support/Text/Text.h"

using namespace CoolProp;
using sbtl::Point;
using sbtl::State;
using sbtl::Var;

namespace {

constexpr double infinity = HUGE_VAL;
constexpr parameters outputs[] = {iT, iDmass, iP, iHmass, iSmass, iQ, ispeed_sound, iCpmass, iviscosity};
constexpr std::size_t block_size = 200, state_outputs = 6, all_outputs = std::size(outputs);

/// Whether an answer is a state of the source's equations that has the inputs. No flash is used.
class Judge {
  public:
    /// @param tolerance  relative, in T and rho; the other properties may be off by what follows from that
    Judge(const sbtl::Source& source, double tolerance)
        : source_(source), fluid_(source.constants()), tolerance_(tolerance) {}

    /// Null if it is right.
    /// @param imposed  with a phase imposed, (rho, T) evaluates the equation at any pressure
    [[nodiscard]] const char* fault(const State& answer, Var first, double a, Var second, double b,
                                    bool imposed) const {
        const Point& x = answer.point;
        if (!std::isfinite(a) || !std::isfinite(b)) return "an input that is not finite was accepted";
        if (!std::isfinite(x.T + x.rho + x.p + x.h + x.s + answer.Q)) return "an output is not finite";
        // HEOS and REFPROP extrapolate to 6000 K and 10 p_max, and with a phase imposed or from (rho, T) as far as
        // 0.1 T_min. IF97's metastable vapour reaches 0.77 T_min.
        const bool extrapolates = fluid_.source != "IF97", by_rho_T = first == Var::D && second == Var::T;
        const double hottest = extrapolates ? 6000 : fluid_.T_max, highest = (extrapolates ? 10 : 1) * fluid_.p_max;
        const double coldest =
            (extrapolates ? (imposed || by_rho_T ? 0.1 : 0.7) : (imposed ? 0.77 : 0.9)) * fluid_.T_min;
        if (x.rho <= 0 || x.T < 0.999 * coldest || x.T > 1.01 * hottest ||
            (x.p > 1.01 * highest && !(imposed && by_rho_T)))
            return "the state is out of range";
        if (answer.Q != -1 && (answer.Q < 0 || answer.Q > 1)) return "Q is out of range";
        const auto fits = [&](const State& exact, const auto& reach) {
            const auto near = [&](Var var, double value) {
                return std::abs(exact[var] - value) <= tolerance_ * (scale(var, exact) + reach(var));
            };
            return near(Var::T, x.T) && near(Var::D, x.rho) && near(Var::P, x.p) && near(Var::H, x.h) &&
                   near(Var::S, x.s) && near(first, a) && near(second, b);
        };
        if (answer.two_phase()) {
            // A pseudo-pure fluid has one tie line for p and another for T.
            for (const bool by_T : {false, true}) {
                sbtl::Saturation ends;
                if (by_T ? !source_.saturation_at_T(x.T, ends)
                         : !source_.saturation_at_p(std::clamp(x.p, fluid_.p_sat_min, fluid_.p_sat_max), ends))
                    continue;
                if (fits(mix(ends, answer.Q), [](Var) { return 0; })) return nullptr;
            }
            // Beyond the dome's published ends. Air's reported critical point is above it in p, but not in T.
            for (const auto& [pair, one, other] :
                 {std::tuple{sbtl::Pair::QT, answer.Q, x.T}, {sbtl::Pair::PQ, x.p, answer.Q}}) {
                State extrapolated;
                if (source_.flash(pair, one, other, sbtl::Phase::not_imposed, extrapolated, nullptr) ==
                        sbtl::Status::ok &&
                    fits(extrapolated, [](Var) { return 0; }))
                    return nullptr;
            }
            return "the state is on no tie line";
        }
        static const std::vector<int> regions{1, 2, 3, 5}, with_metastable{1, 2, 3, 5, 6}, only{0};
        for (const int branch : fluid_.source == "IF97" ? (imposed ? with_metastable : regions) : only) {
            const Point exact = source_.evaluate(branch, x.T, x.rho, x.p);
            const auto reach = [&](Var var) {
                // In a Gibbs equation, the density takes up the error of T.
                if (var == Var::D) return branch == 0 || branch == 3 ? 0 : std::abs(x.T * exact.dp_dT / exact.dp_drho);
                const sbtl::Gradient slope = exact.gradient(var);
                const double sum = std::abs(slope.dT * x.T) + std::abs(slope.drho * x.rho);
                return std::isfinite(sum) ? sum : 0;
            };
            if (fits(State{exact, -1, {}}, reach)) return nullptr;
        }
        return "the state is not on the equation of state";
    }

  private:
    [[nodiscard]] double scale(Var var, const State& exact) const {
        if (var == Var::H || var == Var::U) return fluid_.R * fluid_.T_critical;
        return var == Var::S ? fluid_.R : var == Var::Q ? 1 : std::abs(exact[var]);
    }

    const sbtl::Source& source_;
    const sbtl::FluidConstants& fluid_;
    double tolerance_;
};

double tolerance_of(const Subject& subject) {
    if (!mentions(subject.backend, "&")) return 1e-6;
    if (!mentions(subject.backend, "SVDSBTL")) return 1e-2;
    return long_run() ? 3e-6 : 3e-3;  // the errors of T, of rho and of the property itself
}

class Sweep {
  public:
    explicit Sweep(const Subject& subject)
        : state_(state_of(subject)),
          judge_(state_->source(), tolerance_of(subject)),
          inside_(sweep::random_states(state_->source(), long_run() ? 3000 : 500, 6)),
          edges_(boundary_states(state_->source(), long_run() ? 100 : 10)) {
        const std::string options = state_->build_options_json();
        handle_ = AbstractState_factory((subject.backend + '?' + options).c_str(), subject.fluid.c_str(), &error_,
                                        message_, sizeof message_);
        REQUIRE(error_ == 0);
    }
    ~Sweep() { AbstractState_free(handle_, &error_, message_, sizeof message_); }
    Sweep(const Sweep&) = delete;
    Sweep& operator=(const Sweep&) = delete;

    /// One pair, one imposed phase and one way in. A refusal by update throws, and costs ten times a batch's.
    void run_block() {
        pair_ = chance(0.6) ? sweep::pairs[below(6)].key : static_cast<input_pairs>(1 + below(DmolarUmolar_INPUTS));
        phase_ = chance(0.9) ? iphase_not_imposed : chance(0.5) ? iphase_liquid : iphase_gas;
        kinds_ = kinds_of(pair_, state_->molar_mass());
        width_ = pair_ == HmassP_INPUTS && chance(0.5) ? all_outputs : state_outputs;
        for (std::size_t k = 0; k < block_size; ++k) draw(k);
        const double way = random_.uniform(), start = thread_seconds();
        way < 0.05 ? by_update() : way < 0.1 ? by_c_update() : way < 0.7 ? by_batch() : by_c_batch();
        // A first block may have built a table.
        if (!seen_.insert({detail::decode(pair_).pair, width_}).second)
            slowest = std::max(slowest, thread_seconds() - start);
        for (std::size_t k = 0; k < block_size; ++k) judge(k);
    }

    FaultLog faults;
    long answered = 0, refused = 0;
    double slowest = 0;  ///< block, in seconds

  private:
    bool chance(double share) { return random_.uniform() < share; }
    std::size_t below(std::size_t count) { return random_.bits() % count; }
    const State& any_of(const std::vector<State>& states) { return states[below(states.size())]; }

    double spoiled(double value) {
        constexpr double odd[] = {sbtl::not_a_number, infinity, 0, 5e-324, 1e-310, DBL_MIN, 1e-300, 1e300, DBL_MAX, 1};
        const double kind = random_.uniform();
        if (kind < 0.6) return (chance(0.5) ? 1 : -1) * odd[below(std::size(odd))];
        if (kind < 0.7) return -value;
        if (kind < 0.75) return value * random_.log_uniform(1e-12, 1e12);
        const std::uint64_t bits = random_.bits();
        std::memcpy(&value, &bits, sizeof value);
        return value;
    }

    double nudged(double value) { return chance(0.33) ? value : std::nextafter(value, chance(0.5) ? 1e308 : -1e308); }

    void draw(std::size_t k) {
        const double kind = random_.uniform();
        const State& origin = any_of(kind < 0.02 || kind > 0.6 ? inside_ : edges_);
        first_[k] = kinds_.first.of(origin);
        second_[k] = kinds_.second.of(kind >= 0.02 && kind < 0.04 ? any_of(edges_) : origin);
        valid_[k] = kind < 0.02 && phase_ == iphase_not_imposed && !origin.two_phase() && pair_ == HmassP_INPUTS;
        if (kind < 0.04) return;
        if (kind < 0.14) {
            first_[k] = nudged(first_[k]);
            second_[k] = nudged(second_[k]);
            return;
        }
        const std::size_t which = 1 + below(3);
        if ((which & 1) != 0) first_[k] = spoiled(first_[k]);
        if ((which & 2) != 0) second_[k] = spoiled(second_[k]);
    }

    void fault(const std::string& kind, std::size_t k, const std::string& more = "") {
        const double* row = &out_[k * width_];
        faults.add(
            text("{}, {}, {}", kind, get_input_pair_short_desc(pair_), phase_lookup_string(phase_)),
            text("{}, {} gave T {} rho {} p {} Q {} {}", first_[k], second_[k], row[0], row[1], row[2], row[5], more));
    }

    void note_refusal(std::size_t k, const std::string& why) {
        status_[k] = 1;
        std::fill_n(&out_[k * width_], width_, sbtl::not_a_number);
        if (!mentions(why, state_->name()) || !mentions(why, "_INPUTS: ")) fault("an unclear refusal", k, why);
    }

    void by_update() {
        state_->specify_phase(phase_);
        width_ = state_outputs;
        for (std::size_t k = 0; k < block_size; ++k) {
            status_[k] = 0;
            try {
                state_->update(pair_, first_[k], second_[k]);
                for (std::size_t o = 0; o < width_; ++o) out_[k * width_ + o] = state_->keyed_output(outputs[o]);
            } catch (const CoolPropBaseError& error) {
                note_refusal(k, error.what());
            }
            if (status_[k] != 0 || pair_ != HmassP_INPUTS) continue;
            // Any getter at all gives a number or an error.
            const auto key = static_cast<parameters>(1 + below(iPhase));
            error_of([&] {
                if (std::isnan(state_->keyed_output(key))) fault("a getter gave NaN", k, std::to_string(key));
            });
        }
        state_->unspecify_phase();
    }

    [[nodiscard]] std::string phase_name() const { return "phase_" + phase_lookup_string(phase_); }

    void by_c_update() {
        AbstractState_specify_phase(handle_, phase_name().c_str(), &error_, message_, sizeof message_);
        width_ = state_outputs;
        for (std::size_t k = 0; k < block_size; ++k) {
            status_[k] = 0;
            AbstractState_update(handle_, pair_, first_[k], second_[k], &error_, message_, sizeof message_);
            if (error_ != 0) note_refusal(k, error_ == 1 ? message_ : "");
            for (std::size_t o = 0; o < width_ && status_[k] == 0; ++o) {
                out_[k * width_ + o] =
                    AbstractState_keyed_output(handle_, outputs[o], &error_, message_, sizeof message_);
            }
        }
        AbstractState_unspecify_phase(handle_, &error_, message_, sizeof message_);
    }

    void by_batch() {
        state_->fast_evaluate(pair_, first_.data(), second_.data(), block_size, outputs, width_, out_.data(),
                              out_.size(), status_.data(), block_size, phase_);
    }

    void by_c_batch() {
        const std::vector<long> keys(outputs, outputs + width_);
        AbstractState_fast_evaluate(handle_, pair_, first_.data(), second_.data(), block_size, keys.data(), width_,
                                    out_.data(), out_.size(), status_.data(), block_size, phase_name().c_str(), &error_,
                                    message_, sizeof message_);
        if (error_ != 0) fault("a batch failed as a whole", 0, message_);
    }

    void judge(std::size_t k) {
        const double* row = &out_[k * width_];
        if (status_[k] != 0) {
            ++refused;
            if (valid_[k] && width_ == state_outputs) fault("a valid state was refused", k);
            for (std::size_t o = 0; o < width_; ++o) {
                if (!std::isnan(row[o])) fault("a refused row holds a number", k);
            }
            return;
        }
        ++answered;
        const State answer{{row[0], row[1], row[2], row[3], row[4]}, row[5], {}};
        if (const char* why =
                judge_.fault(answer, kinds_.first.var, first_[k] / kinds_.first.per_mass_unit, kinds_.second.var,
                             second_[k] / kinds_.second.per_mass_unit, phase_ != iphase_not_imposed))
            fault(why, k);
        for (std::size_t o = state_outputs; o < width_ && !answer.two_phase(); ++o) {
            if (!(row[o] > 0)) fault("a property is not positive", k, text("{}: {}", outputs[o], row[o]));
        }
    }

    StatePointer state_;
    Judge judge_;
    std::vector<State> inside_, edges_;
    Random random_{7};
    long handle_ = -1, error_ = 0;
    char message_[1000] = {};
    std::set<std::pair<sbtl::Pair, std::size_t>> seen_;

    input_pairs pair_{};
    phases phase_{};
    std::pair<InputKind, InputKind> kinds_{};
    std::size_t width_ = 0;
    // On the heap, and of the exact size, so that AddressSanitizer sees a step past the end.
    std::vector<double> first_ = std::vector<double>(block_size), second_ = first_;
    std::vector<double> out_ = std::vector<double>(block_size * all_outputs);
    std::vector<int> status_ = std::vector<int>(block_size), valid_ = status_;
};

/// The flags that a flow solver traps.
constexpr int trapped = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;

}  // namespace

TEST_CASE("Any two doubles get a right answer or a clear refusal", "[wild]") {
    for (const Subject& subject : subjects) {
        DYNAMIC_SECTION(subject.backend << "::" << subject.fluid) {
            const SavedConfiguration saved;
            Sweep sweep(subject);
            const double start = thread_seconds();
            while (2 * (sweep.answered + sweep.refused) < wild_value_count()) sweep.run_block();
            if (long_run()) {
                std::cout << text("{}::{}: {} states answered and {} refused in {:.0f} s; the slowest {} took {:.3f} s",
                                  subject.backend, subject.fluid, sweep.answered, sweep.refused,
                                  thread_seconds() - start, block_size, sweep.slowest)
                          << std::endl;  // NOLINT(performance-avoid-endl): a long run shows its progress
            }
            INFO(sweep.faults.report());
            CHECK(sweep.faults.report().empty());
            CHECK(sweep.answered > sweep.refused / 20);
            CHECK(sweep.slowest < 10);  // a search without a bound, not a slow machine
        }
    }
}

TEST_CASE("A gas imposed on IF97's liquid never has a negative density", "[wild]") {
    const StatePointer state(AbstractState::factory("IF97", "Water"));
    state->specify_phase(iphase_gas);
    CHECK(mentions(error_of([&] { state->update(HmassP_INPUTS, 339665.0579588772, 49613.4950284284); }), "No gas"));
}

TEST_CASE("Valid states raise no floating-point trap", "[traps]") {
    for (const Subject& subject : subjects) {
        const SavedConfiguration saved;
        const StatePointer state = state_of(subject);
        std::vector<State> states = boundary_states(state->source(), 3);
        for (const State& inside : sweep::random_states(state->source(), 200, 8)) states.push_back(inside);
        FaultLog faults;
        for (int index = QT_INPUTS; index <= DmolarUmolar_INPUTS; ++index) {
            const auto pair = static_cast<input_pairs>(index);
            const auto kinds = kinds_of(pair, state->molar_mass());
            if (kinds.first.per_mass_unit != 1 || kinds.second.per_mass_unit != 1) continue;
            // Each group is a table to build.
            const std::size_t width = pair == HmassP_INPUTS || pair == DmassUmass_INPUTS ? all_outputs : state_outputs;
            const auto check = [&](const char* what, double a, double b) {
                if (const int raised = std::fetestexcept(trapped)) {
                    faults.add(text("{}, {}", what, get_input_pair_short_desc(pair)),
                               text("flags {} at {}, {}", raised, a, b));
                }
                std::feclearexcept(trapped);
            };
            std::vector<double> first, second;
            for (const State& origin : states) {
                if (!describes(pair, origin)) continue;
                const double a = kinds.first.of(origin), b = kinds.second.of(origin);
                std::feclearexcept(trapped);
                // A pair may have two states, or rounding may put a limit's own state past it. Neither may trap.
                const bool answered = error_of([&] { state->update(pair, a, b); }).empty();
                check("update", a, b);
                for (int key = iT; answered && width == all_outputs && key <= iPIP; ++key) {
                    error_of([&] { state->keyed_output(static_cast<parameters>(key)); });
                    check(get_parameter_information(key, "short").c_str(), a, b);
                }
                first.push_back(a);
                second.push_back(b);
            }
            std::vector<double> out(first.size() * width);
            std::vector<int> status(first.size());
            for (std::size_t start = 0; start < first.size(); start += 37) {
                const std::size_t count = std::min<std::size_t>(37, first.size() - start);
                state->fast_evaluate(pair, &first[start], &second[start], count, outputs, width, out.data(), out.size(),
                                     status.data(), count);
                check("the batch that starts", first[start], second[start]);
            }
        }
        INFO(subject.backend << "::" << subject.fluid << '\n' << faults.report());
        CHECK(faults.report().empty());
    }
}

// Few ARM CPUs can trap.
#if defined(__linux__) && defined(__x86_64__)
TEST_CASE("With traps enabled, fluids load and tables are built and read back", "[traps]") {
    const Scratch cache;
    for (const char* backend : {"SVDSBTL&HEOS", "SVDSBTL&HEOS", "BICUBIC&HEOS", "TTSE&HEOS", "SBTL&HEOS"}) {
        CAPTURE(backend);
        CHECK_THAT(in_child([&] {
                       feenableexcept(trapped);
                       set_config_int(SVDSBTL_SAMPLING_THREADS, 2);
                       const std::string answers = answers_in(cache.path(), backend, "R134a");
                       return fegetexcept() == trapped ? answers : "the traps were switched off";
                   }),
                   Catch::Matchers::StartsWith("answers"));
    }
}
#endif

#ifdef __linux__
TEST_CASE("No fluid raises a trap as it loads", "[every-fluid]") {
    CHECK(in_child([] {
              std::string raised;
              for (const std::string& name : detail::helmholtz_fluid_names()) {
                  std::feclearexcept(trapped);
                  const StatePointer state(AbstractState::factory("HEOS", name));
                  state->update(QT_INPUTS, 1, (state->Tmin() + state->T_critical()) / 2);
                  state->update(HmassP_INPUTS, state->hmass() + 100, state->p());
                  error_of([&] { state->Prandtl(); });
                  if (std::fetestexcept(trapped) != 0) raised += name + ' ';
              }
              return raised;
          }).empty());
}
#endif
