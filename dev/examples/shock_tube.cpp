// A shock tube of CO2: the one-dimensional Euler equations by finite volumes, with an ideal gas, with tables and with
// HEOS. Web/guides/flow-solvers.md describes it.
//
//     shock_tube [CELLS [FILE]]     1000 cells by default. FILE gets the final profiles as CSV
//
// The scheme is MUSCL-Hancock with van Leer's limiter and the HLLC flux: Toro, Riemann Solvers and Numerical Methods
// for Fluid Dynamics, 2009. The internal energy is reconstructed beside the pressure, so that the faces need no
// equation of state, and a step takes one lookup for each cell.
#include <CoolProp/AbstractState.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <fstream>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

using Column = std::vector<double>;

constexpr double tube_length = 1;  // m
/// The share of a cell that the fastest wave crosses in a step. The scheme is stable up to 1.
constexpr double courant_number = 0.8;
/// Cells beyond each end, which copy the last one inside. A face's flux reads two cells on either side.
constexpr std::size_t ghosts = 2;

/// The gas at rest on one side of the diaphragm.
struct Side {
    double p, T;  ///< Pa, K
};

struct Case {
    const char* name;
    Side left, right;
    double duration;  ///< s; no wave reaches an end of the tube
};

constexpr Case supercritical{"supercritical", {20e6, 400}, {8e6, 330}, 1.2e-3};
constexpr Case flashing{"flashing", {10e6, 300}, {2e6, 300}, 1e-3};

/// A calorically perfect gas, whose two formulas the compiler inlines.
struct IdealGas {
    /// The internal energy follows from the pressure, so the solver need not reconstruct it.
    static constexpr bool is_ideal = true;
    static constexpr double gamma = 1.29, R = 188.92;  // of CO2 at room temperature; J/(kg K)

    static void state_at(Side side, double& rho, double& u) {
        rho = side.p / (R * side.T);
        u = R * side.T / (gamma - 1);
    }

    /// Gives the pressure and the speed of sound of each cell in turn.
    static void close(const Column& rho, const Column& u, Column& p_and_w) {
        for (std::size_t i = 0; i < rho.size(); ++i) {
            p_and_w[2 * i] = (gamma - 1) * rho[i] * u[i];
            p_and_w[2 * i + 1] = std::sqrt(gamma * (gamma - 1) * u[i]);
        }
    }
};

/// CO2 from any backend. In the dome the two phases move together and stay in equilibrium.
class RealFluid {
  public:
    static constexpr bool is_ideal = false;

    explicit RealFluid(const char* backend) : state_(CoolProp::AbstractState::factory(backend, "CO2")) {}

    void state_at(Side side, double& rho, double& u) {
        state_->update(CoolProp::PT_INPUTS, side.p, side.T);
        rho = state_->rhomass();
        u = state_->umass();
    }

    void close(const Column& rho, const Column& u, Column& p_and_w) {
        evaluate(rho, u, CoolProp::iP, CoolProp::ispeed_sound_equilibrium, p_and_w);
    }

    /// Two outputs of each cell in turn.
    void evaluate(const Column& rho, const Column& u, CoolProp::parameters one, CoolProp::parameters other,
                  Column& out) {
        const CoolProp::parameters outputs[] = {one, other};
        status_.resize(rho.size());
        state_->fast_evaluate(CoolProp::DmassUmass_INPUTS, rho.data(), u.data(), rho.size(), outputs, 2, out.data(),
                              out.size(), status_.data(), status_.size());
        const auto failed = std::find_if(status_.begin(), status_.end(), [](int status) { return status != 0; });
        if (failed == status_.end()) return;
        // A batch keeps no reason, and a single update throws one.
        const auto cell = static_cast<std::size_t>(failed - status_.begin());
        state_->update(CoolProp::DmassUmass_INPUTS, rho[cell], u[cell]);
        throw std::runtime_error("cell " + std::to_string(cell) + " has the status " + std::to_string(*failed));
    }

  private:
    std::unique_ptr<CoolProp::AbstractState> state_;
    std::vector<int> status_;
};

/// The state on one side of a face.
struct Face {
    double rho, velocity, p;
    double energy;  ///< internal, per volume
    double w;       ///< the speed of sound of its cell
};

struct Conserved {
    double mass, momentum, energy;
};

/// Van Leer's slope, as the change across a cell.
inline double limited(double before, double here, double after) {
    const double left = here - before, right = after - here, product = left * right;
    return product > 0 ? 2 * product / (left + right) : 0;
}

/// HLLC, with Davis's estimates of the outer waves' speeds.
inline Conserved flux_between(const Face& l, const Face& r) {
    const double slow = std::min(l.velocity - l.w, r.velocity - r.w),
                 fast = std::max(l.velocity + l.w, r.velocity + r.w);
    const double into_l = l.rho * (slow - l.velocity), into_r = r.rho * (fast - r.velocity);
    const double contact = (r.p - l.p + into_l * l.velocity - into_r * r.velocity) / (into_l - into_r);

    // The face lies on one side of the contact, and beyond or within that side's outer wave.
    const Face& x = contact >= 0 ? l : r;
    const double wave = contact >= 0 ? std::min(slow, 0.0) : std::max(fast, 0.0);
    const double mass = x.rho * x.velocity, energy = x.energy + 0.5 * mass * x.velocity;
    const Conserved own{mass, mass * x.velocity + x.p, (energy + x.p) * x.velocity};
    if (wave == 0) return own;
    const double p_star = x.p + x.rho * (wave - x.velocity) * (contact - x.velocity), factor = 1 / (wave - contact);
    return {factor * contact * (wave * x.rho - own.mass),
            factor * (contact * (wave * mass - own.momentum) + wave * p_star),
            factor * contact * (wave * energy - own.energy + wave * p_star)};
}

template <class Fluid>
class Tube {
  public:
    Tube(Fluid& fluid, const Case& problem, std::size_t cells)
        : fluid_(fluid),
          size_(cells + 2 * ghosts),
          width_(tube_length / static_cast<double>(cells)),
          low_(size_),
          high_(size_),
          fluxes_(size_) {
        for (Column* column : {&rho, &momentum_, &energy_, &volume_, &velocity, &u}) column->resize(size_);
        p_and_w.resize(2 * size_);
        for (std::size_t i = 0; i < size_; ++i) {
            if (i == 0 || i == size_ / 2) fluid.state_at(i == 0 ? problem.left : problem.right, rho[i], u[i]);
            const std::size_t first = i < size_ / 2 ? 0 : size_ / 2;
            rho[i] = rho[first];
            energy_[i] = rho[first] * u[first];
        }
        find_primitives();
    }

    /// Returns the number of steps.
    int run(double duration) {
        int steps = 0;
        for (double left = duration; left > 0; ++steps) {
            const double dt = std::min(left, courant_number * width_ / fastest_wave());
            advance(dt / width_);
            find_primitives();
            left -= dt;
        }
        return steps;
    }

    /// Of each cell, the ghosts included.
    Column rho, velocity, u, p_and_w;

  private:
    void find_primitives() {
        for (Column* column : {&rho, &momentum_, &energy_}) {
            std::fill_n(column->begin(), ghosts, (*column)[ghosts]);
            std::fill_n(column->end() - ghosts, ghosts, (*column)[size_ - ghosts - 1]);
        }
        for (std::size_t i = 0; i < size_; ++i) {
            volume_[i] = 1 / rho[i];
            velocity[i] = momentum_[i] * volume_[i];
            u[i] = energy_[i] * volume_[i] - 0.5 * velocity[i] * velocity[i];
        }
        fluid_.close(rho, u, p_and_w);
    }

    [[nodiscard]] double fastest_wave() const {
        double fastest = 0;
        for (std::size_t i = 0; i < size_; ++i) fastest = std::max(fastest, std::abs(velocity[i]) + p_and_w[2 * i + 1]);
        return fastest;
    }

    /// A cell's states at its two faces, half a step later.
    void reconstruct(std::size_t i, double half_ratio, Face& low, Face& high) const {
        const double density = rho[i], speed = velocity[i], p = p_and_w[2 * i], w = p_and_w[2 * i + 1];
        const double d_rho = limited(rho[i - 1], density, rho[i + 1]);
        const double d_speed = limited(velocity[i - 1], speed, velocity[i + 1]);
        const double d_p = limited(p_and_w[2 * i - 2], p, p_and_w[2 * i + 2]);
        const double mid_rho = density - half_ratio * (speed * d_rho + density * d_speed);
        const double mid_speed = speed - half_ratio * (speed * d_speed + volume_[i] * d_p);
        const double mid_p = p - half_ratio * (speed * d_p + density * w * w * d_speed);
        double d_energy = 0, mid_energy = 0;
        if constexpr (Fluid::is_ideal) {
            constexpr double per_pressure = 1 / (Fluid::gamma - 1);
            d_energy = per_pressure * d_p;
            mid_energy = per_pressure * mid_p;
        } else {
            const double energy = density * u[i];
            d_energy = limited(rho[i - 1] * u[i - 1], energy, rho[i + 1] * u[i + 1]);
            mid_energy = energy - half_ratio * (speed * d_energy + (energy + p) * d_speed);
        }
        low = {mid_rho - 0.5 * d_rho, mid_speed - 0.5 * d_speed, mid_p - 0.5 * d_p, mid_energy - 0.5 * d_energy, w};
        high = {mid_rho + 0.5 * d_rho, mid_speed + 0.5 * d_speed, mid_p + 0.5 * d_p, mid_energy + 0.5 * d_energy, w};
    }

    /// @param ratio  the time step over a cell's width
    void advance(double ratio) {
        for (std::size_t i = ghosts - 1; i <= size_ - ghosts; ++i) reconstruct(i, 0.5 * ratio, low_[i], high_[i]);
        for (std::size_t i = ghosts; i <= size_ - ghosts; ++i) fluxes_[i] = flux_between(high_[i - 1], low_[i]);
        for (std::size_t i = ghosts; i < size_ - ghosts; ++i) {
            rho[i] -= ratio * (fluxes_[i + 1].mass - fluxes_[i].mass);
            momentum_[i] -= ratio * (fluxes_[i + 1].momentum - fluxes_[i].momentum);
            energy_[i] -= ratio * (fluxes_[i + 1].energy - fluxes_[i].energy);
        }
    }

    Fluid& fluid_;
    std::size_t size_;
    double width_;
    Column momentum_, energy_;  ///< per volume; the energy is internal and kinetic
    Column volume_;
    std::vector<Face> low_, high_;
    std::vector<Conserved> fluxes_;  ///< through each cell's low face
};

struct Result {
    Column rho, velocity, u, p, T, Q;  ///< of the cells inside the tube
    int steps = 0;
    double nanoseconds = HUGE_VAL;  ///< of processor time, for one cell and one step
};

/// Runs a case once more, and keeps the least time.
template <class Fluid>
void run(Fluid& fluid, const Case& problem, std::size_t cells, Result& result) {
    Tube<Fluid> tube(fluid, problem, cells);
    const std::clock_t start = std::clock();
    const int steps = tube.run(problem.duration);
    const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    result = {{}, {}, {},    {},
              {}, {}, steps, std::min(result.nanoseconds, 1e9 * seconds / steps / static_cast<double>(cells))};

    Column T_and_Q(tube.p_and_w.size(), -1);
    if constexpr (Fluid::is_ideal) {
        for (std::size_t i = 0; i < tube.u.size(); ++i) T_and_Q[2 * i] = tube.u[i] * (Fluid::gamma - 1) / Fluid::R;
    } else {
        fluid.evaluate(tube.rho, tube.u, CoolProp::iT, CoolProp::iQ, T_and_Q);
    }
    for (std::size_t i = ghosts; i < cells + ghosts; ++i) {
        result.rho.push_back(tube.rho[i]);
        result.velocity.push_back(tube.velocity[i]);
        result.u.push_back(tube.u[i]);
        result.p.push_back(tube.p_and_w[2 * i]);
        result.T.push_back(T_and_Q[2 * i]);
        result.Q.push_back(T_and_Q[2 * i + 1]);
    }
}

/// The largest difference in any cell, over the largest value.
double difference(const Column& found, const Column& expected) {
    double worst = 0, scale = 0;
    for (std::size_t i = 0; i < found.size(); ++i) {
        worst = std::max(worst, std::abs(found[i] - expected[i]));
        scale = std::max(scale, std::abs(expected[i]));
    }
    return worst / scale;
}

void write_profile(std::ostream& file, const Case& problem, const char* model, const Result& result) {
    for (std::size_t i = 0; i < result.rho.size(); ++i) {
        const double x = tube_length * (static_cast<double>(i) + 0.5) / static_cast<double>(result.rho.size());
        file << problem.name << ',' << model << ',' << x;
        for (const Column* column : {&result.rho, &result.velocity, &result.u, &result.p, &result.T, &result.Q})
            file << ',' << (*column)[i];
        file << '\n';
    }
}

void compare(const Case& problem, std::size_t cells, std::ostream& file) {
    IdealGas ideal_gas;
    RealFluid tables("SVDSBTL&HEOS"), heos("HEOS");
    Result ideal, tabulated, exact;
    // In turns, so that a change in the machine's speed meets both alike. The first turn may build tables.
    constexpr int turns = 10;
    for (int turn = 0; turn < turns; ++turn) {
        run(ideal_gas, problem, cells, ideal);
        run(tables, problem, cells, tabulated);
    }
    run(heos, problem, cells, exact);

    std::printf("%s, %zu cells\n", problem.name, cells);
    for (const auto& [model, result] :
         {std::pair{"ideal gas", &ideal}, {"SVDSBTL&HEOS", &tabulated}, {"HEOS", &exact}}) {
        std::printf("  %-14s %5d steps %9.1f ns a cell and step %7.2f times the ideal gas\n", model, result->steps,
                    result->nanoseconds, result->nanoseconds / ideal.nanoseconds);
        write_profile(file, problem, model, *result);
    }
    std::printf("  The tables differ from HEOS by %.1e in density, %.1e in velocity and %.1e in pressure\n",
                difference(tabulated.rho, exact.rho), difference(tabulated.velocity, exact.velocity),
                difference(tabulated.p, exact.p));
}

}  // namespace

int main(int argc, char** argv) try {
    constexpr long min_cells = 10, max_cells = 100000;
    char* end = nullptr;
    const long cells = argc > 1 ? std::strtol(argv[1], &end, 10) : 1000;
    if (argc > 3 || (end != nullptr && *end != '\0') || cells < min_cells || cells > max_cells)
        throw std::runtime_error("Usage: shock_tube [CELLS [FILE]], with 10 to 100000 cells");
    std::ofstream file;  // what is written to one that is not open is dropped
    if (argc > 2) file.open(argv[2]);
    if (argc > 2 && !file) throw std::runtime_error(std::string(argv[2]) + " cannot be written");
    file.precision(17);
    file << "case,model,x,rho,velocity,u,p,T,Q\n";
    for (const Case& problem : {supercritical, flashing}) compare(problem, static_cast<std::size_t>(cells), file);
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
