! Every procedure of the Fortran module. Values are from IAPWS R7-97(2012), Tables 5 and 36.
program steam
    use, intrinsic :: ieee_arithmetic, only: ieee_is_finite, ieee_is_nan
    use, intrinsic :: iso_fortran_env, only: dp => real64
    use svdsbtl
    implicit none
    type(AbstractState) :: water
    character(len=20) :: padded = "IF97::Water"
    character(len=300) :: why
    integer :: stat, status(3), iT, iP, iD, iH, PT
    real(dp) :: out(2, 3), liquid, vapour, slope

    call near("PropsSI", PropsSI("H", "T", 300.0_dp, "P", 3e6_dp, padded), 115331.273_dp, 5e-9_dp)
    call near("Props1SI", Props1SI(padded, "Tcrit"), 647.096_dp, 1e-15_dp)
    call expect("PhaseSI", PhaseSI("T", 300.0_dp, "P", 3e6_dp, padded) == "liquid")
    call expect("CAS", get_fluid_param_string(padded, "CAS") == "7732-18-5")
    call expect("failure", .not. ieee_is_finite(PropsSI("H", "T", -5.0_dp, "P", 3e6_dp, padded)))
    call expect("errstring", index(get_global_param_string("errstring"), "-5") > 0)

    call set_config("ALLOW_SVDSBTL_IN_PROPSSI", .true.)
    call set_config("SVDSBTL_SAMPLING_THREADS", 1)
    call set_config("MAXIMUM_TABLE_DIRECTORY_SIZE_IN_GB", 2.0_dp)
    call set_config("LIST_STRING_DELIMITER", ",")
    call expect("set_config", len(get_global_param_string("errstring")) == 0)
    call near("a table", PropsSI("T", "H", 975542.239_dp, "P", 3e6_dp, "SVDSBTL&IF97::Water"), 500.0_dp, 1e-6_dp)

    iT = get_param_index("T")
    iP = get_param_index("P")
    iD = get_param_index("Dmass")
    iH = get_param_index("Hmass")
    PT = get_input_pair_index("PT_INPUTS")

    call water%create("IF97", "Lava", stat, why)
    call expect("an unknown fluid", stat == 1 .and. index(why, "Lava") > 0)
    call water%create("IF97", "Water", stat)
    call water%update(PT, 3e6_dp, 500.0_dp, stat)
    call expect("update", stat == 0)
    call near("h", water%keyed_output(iH), 975542.239_dp, 5e-9_dp)
    call near("cp", water%first_partial_deriv(iH, iT, iP), 4655.80682_dp, 5e-9_dp)

    call water%update(get_input_pair_index("PQ_INPUTS"), 1e6_dp, 0.5_dp, stat)
    call near("saturation", water%keyed_output(iT), 453.035632_dp, 5e-9_dp)
    liquid = water%saturated_liquid_keyed_output(iD)
    vapour = water%saturated_vapor_keyed_output(iD)
    slope = (1 / vapour - 1 / liquid) / (water%saturated_vapor_keyed_output(iH) - water%saturated_liquid_keyed_output(iH))
    call near("lever rule", water%first_two_phase_deriv(iD, iH, iP), -slope * water%keyed_output(iD)**2, 1e-12_dp)
    ! IF97's saturation line is a fit of its own, and meets Clapeyron's equation only so well.
    call near("Clapeyron", water%first_saturation_deriv(iT, iP), 453.035632_dp * slope, 1e-3_dp)

    call near("equilibrium", water%first_equilibrium_deriv(iD, iH, iP), -slope * water%keyed_output(iD)**2, 1e-12_dp)
    call water%fast_evaluate_derivs(get_input_pair_index("PQ_INPUTS"), [1e6_dp], [0.5_dp], &
        reshape([iD, iH, iP, 0, iD, iH, iP, 1], [4, 2]), out(:, :1), status, stat)
    call expect("a single phase's derivative in the dome", stat == 0 .and. status(1) == 0 .and. ieee_is_nan(out(1, 1)))
    call near("a batch in equilibrium", out(2, 1), -slope * water%keyed_output(iD)**2, 1e-12_dp)

    call water%specify_phase("phase_gas", stat)
    call water%update(PT, 1e6_dp, 450.0_dp, stat)
    ! Metastable vapour: IAPWS R7-97(2012), Table 18.
    call near("an imposed phase", 1 / water%keyed_output(iD), 0.192516540_dp, 1e-8_dp)
    call water%unspecify_phase()
    call water%update(PT, 1e6_dp, 453.0356_dp, stat)
    call near("no imposed phase", water%keyed_output(iD), liquid, 1e-6_dp)

    call water%fast_evaluate(PT, [3e6_dp, 3e6_dp, 3e6_dp], [300.0_dp, -1.0_dp, 500.0_dp], [iT, iH], out, status, stat)
    call expect("statuses", stat == 0 .and. all(status == [0, 1, 0]) .and. ieee_is_nan(out(2, 2)))
    call near("a batch", out(2, 3), 975542.239_dp, 5e-9_dp)
    call water%fast_evaluate(PT, [3e6_dp, 3e6_dp], [300.0_dp], [iT, iH], out, status, stat, why)
    call expect("unequal inputs", stat == 1 .and. index(why, "one size") > 0)
    call water%fast_evaluate(PT, [3e6_dp, 3e6_dp], [300.0_dp, 400.0_dp], [iT, iH], out(:, :1), status, stat)
    call expect("a short result", stat == 1)

    call water%free(stat)
    call expect("free", stat == 0)
    slope = water%keyed_output(iT, stat, why)
    call expect("a freed state", stat == 1 .and. index(why, "HandleError") == 1 .and. .not. ieee_is_finite(slope))
    call use_a_mixture()

contains

    !> R454B. The values are CoolProp 8.0.0's, and the critical point was confirmed with teqp.
    subroutine use_a_mixture()
        type(AbstractState) :: blend
        real(dp), allocatable :: z(:), x(:), y(:), T(:), p(:), rho(:), rho_incipient(:), incipient(:, :)
        logical, allocatable :: stable(:)
        real(dp) :: T_top, p_top

        call blend%create("HEOS", "R32&R1234yf", stat)
        call blend%set_mole_fractions([0.3_dp, 0.3_dp], stat, why)
        call expect("fractions that do not sum to 1", stat == 1 .and. index(why, "0.6") > 0)
        call blend%set_mass_fractions([68.9_dp, 31.1_dp], stat)
        call blend%get_mole_fractions(z, stat)
        call near("mass fractions", z(1), 0.829247912869081_dp, 1e-7_dp)
        call blend%set_mole_fractions([0.829247912869081_dp, 0.170752087130919_dp], stat)
        call blend%update(get_input_pair_index("PQ_INPUTS"), 1e6_dp, 0.5_dp, stat)
        call near("a blend's T", blend%keyed_output(iT), 282.271751_dp, 1e-8_dp)
        call blend%get_phase_mole_fractions("liquid", x, stat)
        call blend%get_phase_mole_fractions("gas", y, stat)
        call near("mass balance", (x(1) + y(1)) / 2, z(1), 1e-7_dp)
        call blend%update(get_input_pair_index("PQ_INPUTS"), 1e6_dp, 1.0_dp, stat)
        call near("fugacity", blend%fugacity(2), blend%fugacity_coefficient(2) * z(2) * 1e6_dp, 1e-6_dp)
        call expect("potential", ieee_is_finite(blend%chemical_potential(2)))
        call expect("a third component", .not. ieee_is_finite(blend%fugacity(3)))

        call blend%all_critical_points(T, p, rho, stable, stat)
        call expect("one stable critical point", count(stable) == 1)
        call near("the critical point", sum(T, mask=stable), 351.43021_dp, 1e-7_dp)
        call blend%phase_envelope(T, p, rho, rho_incipient, incipient, stat)
        call expect("the envelope", stat == 0 .and. all(abs(sum(incipient, 1) - 1) < 1e-12_dp))
        call blend%cricondenbar(T_top, p_top, stat)
        call near("cricondenbar", p_top, maxval(p), 1e-12_dp)
        call blend%cricondentherm(T_top, p_top, stat)
        call near("cricondentherm", T_top, maxval(T), 1e-12_dp)
        call blend%set_binary_interaction_double(1, 2, "gammaT", 0.95_dp, stat)
        call expect("a parameter", blend%keyed_output(get_param_index("T_reducing")) < 349)
        call blend%free(stat)

        call apply_simple_mixing_rule("Ammonia", "Water", "linear", stat)
        call expect("a mixing rule", stat == 0)
        call set_interaction_parameters("[{}]", stat, why)
        call expect("a pair with no fluids", stat == 1 .and. index(why, "CAS1") > 0)
    end subroutine

    subroutine expect(what, holds)
        character(len=*), intent(in) :: what
        logical, intent(in) :: holds
        if (holds) return
        print *, "Failed: ", what
        error stop 1
    end subroutine

    subroutine near(what, found, expected, tolerance)
        character(len=*), intent(in) :: what
        real(dp), intent(in) :: found, expected, tolerance
        call expect(what, abs(found / expected - 1) <= tolerance)
    end subroutine

end program
