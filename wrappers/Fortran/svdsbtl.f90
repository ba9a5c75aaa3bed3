! A Fortran 2008 module over the C interface, CoolProp/CoolPropLib.h. SI units; trailing blanks in names are ignored.
!
! `stat` is 0 on success. On failure it is the C interface's error code, `errmsg` gets the reason, and a function gives
! +infinity. Nothing here stops the program.
module svdsbtl
    use, intrinsic :: iso_c_binding, only: c_bool, c_char, c_double, c_int, c_long, c_null_char
    implicit none
    private
    public :: AbstractState, PropsSI, Props1SI, PhaseSI, get_global_param_string, get_fluid_param_string
    public :: get_param_index, get_input_pair_index, set_config, apply_simple_mixing_rule, set_interaction_parameters

    integer(c_long), parameter :: message_length = 2048
    integer(c_int), parameter :: text_length = 32768
    !> The most components that a mixture may have, and far more critical points than one has.
    integer(c_long), parameter :: room = 32

    !> A handle, so a copy is the same state. Call `free` once for each `create`.
    type :: AbstractState
        !> For the functions of the C interface that this module does not wrap.
        integer(c_long) :: handle = -1
    contains
        procedure :: create, free, update, specify_phase, unspecify_phase, fast_evaluate
        procedure :: keyed_output, saturated_liquid_keyed_output, saturated_vapor_keyed_output
        procedure :: first_partial_deriv, first_two_phase_deriv, first_saturation_deriv, is_extrapolated
        procedure :: first_equilibrium_deriv, fast_evaluate_derivs
        procedure :: set_mole_fractions, set_mass_fractions, get_mole_fractions, get_phase_mole_fractions
        procedure :: fugacity, fugacity_coefficient, chemical_potential, set_binary_interaction_double
        procedure :: phase_envelope, all_critical_points, cricondenbar, cricondentherm
    end type

    !> The reason for a failure is get_global_param_string("errstring").
    interface set_config
        module procedure set_config_bool, set_config_int, set_config_double, set_config_string
    end interface

    !> The last three arguments of a C call on a handle.
    type :: Outcome
        integer(c_long) :: code
        character(len=message_length, kind=c_char) :: message
    end type

    abstract interface
        subroutine on_batch(handle, pair, values1, values2, points, outputs, output_count, out, out_size, &
                status, status_size, phase, code, message, length) bind(c)
            import
            integer(c_long), value :: handle, pair, points, output_count, out_size, status_size, length
            real(c_double), intent(in) :: values1(*), values2(*)
            integer(c_long), intent(in) :: outputs(*)
            real(c_double), intent(inout) :: out(*)
            integer(c_int), intent(inout) :: status(*)
            character(kind=c_char), intent(in) :: phase(*)
            integer(c_long), intent(out) :: code
            character(kind=c_char), intent(out) :: message(*)
        end subroutine
        subroutine on_handle(handle, code, message, length) bind(c)
            import
            integer(c_long), value :: handle, length
            integer(c_long), intent(out) :: code
            character(kind=c_char), intent(out) :: message(*)
        end subroutine
        real(c_double) function of_one_key(handle, key, code, message, length) bind(c)
            import
            integer(c_long), value :: handle, key, length
            integer(c_long), intent(out) :: code
            character(kind=c_char), intent(out) :: message(*)
        end function
        real(c_double) function of_three_keys(handle, of, wrt, constant, code, message, length) bind(c)
            import
            integer(c_long), value :: handle, of, wrt, constant, length
            integer(c_long), intent(out) :: code
            character(kind=c_char), intent(out) :: message(*)
        end function
        subroutine given_fractions(handle, fractions, count, code, message, length) bind(c)
            import
            integer(c_long), value :: handle, count, length
            real(c_double), intent(in) :: fractions(*)
            integer(c_long), intent(out) :: code
            character(kind=c_char), intent(out) :: message(*)
        end subroutine
        subroutine for_T_and_p(handle, T, p, code, message, length) bind(c)
            import
            integer(c_long), value :: handle, length
            real(c_double), intent(inout) :: T, p
            integer(c_long), intent(out) :: code
            character(kind=c_char), intent(out) :: message(*)
        end subroutine
        integer(c_long) function index_of(name) bind(c)
            import
            character(kind=c_char), intent(in) :: name(*)
        end function
    end interface

    procedure(on_handle), bind(c, name="AbstractState_free") :: c_free
    procedure(on_handle), bind(c, name="AbstractState_unspecify_phase") :: c_unspecify_phase
    procedure(of_one_key), bind(c, name="AbstractState_keyed_output") :: c_keyed_output
    procedure(of_one_key), bind(c, name="AbstractState_saturated_liquid_keyed_output") :: c_liquid_output
    procedure(of_one_key), bind(c, name="AbstractState_saturated_vapor_keyed_output") :: c_vapor_output
    procedure(of_three_keys), bind(c, name="AbstractState_first_partial_deriv") :: c_partial_deriv
    procedure(of_three_keys), bind(c, name="AbstractState_first_two_phase_deriv") :: c_two_phase_deriv
    procedure(of_three_keys), bind(c, name="AbstractState_first_equilibrium_deriv") :: c_equilibrium_deriv
    procedure(on_batch), bind(c, name="AbstractState_fast_evaluate") :: c_fast_evaluate
    procedure(on_batch), bind(c, name="AbstractState_fast_evaluate_derivs") :: c_fast_evaluate_derivs
    procedure(given_fractions), bind(c, name="AbstractState_set_fractions") :: c_set_mole_fractions
    procedure(given_fractions), bind(c, name="AbstractState_set_mass_fractions") :: c_set_mass_fractions
    procedure(of_one_key), bind(c, name="AbstractState_get_fugacity") :: c_fugacity
    procedure(of_one_key), bind(c, name="AbstractState_get_fugacity_coefficient") :: c_fugacity_coefficient
    procedure(of_one_key), bind(c, name="AbstractState_get_chemical_potential") :: c_chemical_potential
    procedure(for_T_and_p), bind(c, name="AbstractState_cricondenbar") :: c_cricondenbar
    procedure(for_T_and_p), bind(c, name="AbstractState_cricondentherm") :: c_cricondentherm
    procedure(index_of), bind(c, name="get_param_index") :: c_param_index
    procedure(index_of), bind(c, name="get_input_pair_index") :: c_input_pair_index

    interface
        real(c_double) function c_props(output, name1, value1, name2, value2, fluid) bind(c, name="PropsSI")
            import
            character(kind=c_char), intent(in) :: output(*), name1(*), name2(*), fluid(*)
            real(c_double), value :: value1, value2
        end function
        integer(c_int) function c_is_extrapolated(handle, code, message, length) &
                bind(c, name="AbstractState_is_extrapolated")
            import
            integer(c_long), value :: handle, length
            integer(c_long), intent(out) :: code
            character(kind=c_char), intent(out) :: message(*)
        end function
        real(c_double) function c_props1(fluid, output) bind(c, name="Props1SI")
            import
            character(kind=c_char), intent(in) :: fluid(*), output(*)
        end function
        integer(c_long) function c_phase(name1, value1, name2, value2, fluid, text, length) bind(c, name="PhaseSI")
            import
            character(kind=c_char), intent(in) :: name1(*), name2(*), fluid(*)
            real(c_double), value :: value1, value2
            character(kind=c_char), intent(out) :: text(*)
            integer(c_int), value :: length
        end function
        integer(c_long) function c_global_string(key, text, length) bind(c, name="get_global_param_string")
            import
            character(kind=c_char), intent(in) :: key(*)
            character(kind=c_char), intent(out) :: text(*)
            integer(c_int), value :: length
        end function
        integer(c_long) function c_fluid_string(fluid, key, text, length) bind(c, name="get_fluid_param_string")
            import
            character(kind=c_char), intent(in) :: fluid(*), key(*)
            character(kind=c_char), intent(out) :: text(*)
            integer(c_int), value :: length
        end function
        subroutine c_set_bool(key, setting) bind(c, name="set_config_bool")
            import
            character(kind=c_char), intent(in) :: key(*)
            logical(c_bool), value :: setting
        end subroutine
        subroutine c_set_int(key, setting) bind(c, name="set_config_int")
            import
            character(kind=c_char), intent(in) :: key(*)
            integer(c_int), value :: setting
        end subroutine
        subroutine c_set_double(key, setting) bind(c, name="set_config_double")
            import
            character(kind=c_char), intent(in) :: key(*)
            real(c_double), value :: setting
        end subroutine
        subroutine c_set_string(key, setting) bind(c, name="set_config_string")
            import
            character(kind=c_char), intent(in) :: key(*), setting(*)
        end subroutine
        integer(c_long) function c_factory(backend, fluid, code, message, length) bind(c, name="AbstractState_factory")
            import
            character(kind=c_char), intent(in) :: backend(*), fluid(*)
            integer(c_long), intent(out) :: code
            character(kind=c_char), intent(out) :: message(*)
            integer(c_long), value :: length
        end function
        subroutine c_update(handle, pair, value1, value2, code, message, length) bind(c, name="AbstractState_update")
            import
            integer(c_long), value :: handle, pair, length
            real(c_double), value :: value1, value2
            integer(c_long), intent(out) :: code
            character(kind=c_char), intent(out) :: message(*)
        end subroutine
        subroutine c_specify_phase(handle, phase, code, message, length) bind(c, name="AbstractState_specify_phase")
            import
            integer(c_long), value :: handle, length
            character(kind=c_char), intent(in) :: phase(*)
            integer(c_long), intent(out) :: code
            character(kind=c_char), intent(out) :: message(*)
        end subroutine
        real(c_double) function c_saturation_deriv(handle, of, wrt, code, message, length) &
                bind(c, name="AbstractState_first_saturation_deriv")
            import
            integer(c_long), value :: handle, of, wrt, length
            integer(c_long), intent(out) :: code
            character(kind=c_char), intent(out) :: message(*)
        end function
        subroutine c_mole_fractions(handle, fractions, capacity, count, code, message, length) &
                bind(c, name="AbstractState_get_mole_fractions")
            import
            integer(c_long), value :: handle, capacity, length
            real(c_double), intent(inout) :: fractions(*)
            integer(c_long), intent(inout) :: count
            integer(c_long), intent(out) :: code
            character(kind=c_char), intent(out) :: message(*)
        end subroutine
        subroutine c_phase_fractions(handle, side, fractions, capacity, count, code, message, length) &
                bind(c, name="AbstractState_get_mole_fractions_satState")
            import
            integer(c_long), value :: handle, capacity, length
            character(kind=c_char), intent(in) :: side(*)
            real(c_double), intent(inout) :: fractions(*)
            integer(c_long), intent(inout) :: count
            integer(c_long), intent(out) :: code
            character(kind=c_char), intent(out) :: message(*)
        end subroutine
        subroutine c_set_interaction(handle, i, j, key, setting, code, message, length) &
                bind(c, name="AbstractState_set_binary_interaction_double")
            import
            integer(c_long), value :: handle, i, j, length
            character(kind=c_char), intent(in) :: key(*)
            real(c_double), value :: setting
            integer(c_long), intent(out) :: code
            character(kind=c_char), intent(out) :: message(*)
        end subroutine
        subroutine c_build_envelope(handle, level, code, message, length) &
                bind(c, name="AbstractState_build_phase_envelope")
            import
            integer(c_long), value :: handle, length
            character(kind=c_char), intent(in) :: level(*)
            integer(c_long), intent(out) :: code
            character(kind=c_char), intent(out) :: message(*)
        end subroutine
        integer(c_long) function c_envelope_size(handle, code, message, length) &
                bind(c, name="AbstractState_phase_envelope_size")
            import
            integer(c_long), value :: handle, length
            integer(c_long), intent(out) :: code
            character(kind=c_char), intent(out) :: message(*)
        end function
        subroutine c_envelope(handle, points, T, p, rho_bulk, rho_incipient, x, y, code, message, length) &
                bind(c, name="AbstractState_get_phase_envelope_data")
            import
            integer(c_long), value :: handle, points, length
            real(c_double), intent(inout) :: T(*), p(*), rho_bulk(*), rho_incipient(*), x(*), y(*)
            integer(c_long), intent(out) :: code
            character(kind=c_char), intent(out) :: message(*)
        end subroutine
        subroutine c_critical_points(handle, points, T, p, rhomolar, stable, code, message, length) &
                bind(c, name="AbstractState_all_critical_points")
            import
            integer(c_long), value :: handle, points, length
            real(c_double), intent(inout) :: T(*), p(*), rhomolar(*)
            integer(c_long), intent(inout) :: stable(*)
            integer(c_long), intent(out) :: code
            character(kind=c_char), intent(out) :: message(*)
        end subroutine
        subroutine c_mixing_rule(fluid1, fluid2, rule, code, message, length) &
                bind(c, name="apply_simple_mixing_rule")
            import
            integer(c_long), value :: length
            character(kind=c_char), intent(in) :: fluid1(*), fluid2(*), rule(*)
            integer(c_long), intent(out) :: code
            character(kind=c_char), intent(out) :: message(*)
        end subroutine
        subroutine c_add_pairs(json, code, message, length) &
                bind(c, name="set_interaction_parameters")
            import
            integer(c_long), value :: length
            character(kind=c_char), intent(in) :: json(*)
            integer(c_long), intent(out) :: code
            character(kind=c_char), intent(out) :: message(*)
        end subroutine
    end interface

contains

    ! The length is explicit because gfortran keeps a deferred one in static storage, which threads would share.
    pure function to_c(text)
        character(len=*), intent(in) :: text
        character(len=len_trim(text) + 1, kind=c_char) :: to_c
        to_c = trim(text)//c_null_char
    end function

    elemental integer(c_long) function long(number)
        integer, intent(in) :: number
        long = int(number, c_long)
    end function

    subroutine report(done, stat, errmsg)
        type(Outcome), intent(in) :: done
        integer, intent(out), optional :: stat
        character(len=*), intent(inout), optional :: errmsg
        if (present(stat)) stat = int(done%code)
        if (present(errmsg) .and. done%code /= 0) errmsg = done%message(:index(done%message, c_null_char) - 1)
    end subroutine

    !> The string that a C call wrote, or an empty one if it failed.
    subroutine from_c(written, buffer, text)
        integer(c_long), intent(in) :: written
        character(len=*, kind=c_char), intent(in) :: buffer
        character(len=:), allocatable, intent(out) :: text
        text = ""
        if (written == 1) text = buffer(:index(buffer, c_null_char) - 1)
    end subroutine

    real(c_double) function PropsSI(output, name1, value1, name2, value2, fluid)
        character(len=*), intent(in) :: output, name1, name2, fluid
        real(c_double), intent(in) :: value1, value2
        PropsSI = c_props(to_c(output), to_c(name1), value1, to_c(name2), value2, to_c(fluid))
    end function

    real(c_double) function Props1SI(fluid, output)
        character(len=*), intent(in) :: fluid, output
        Props1SI = c_props1(to_c(fluid), to_c(output))
    end function

    function PhaseSI(name1, value1, name2, value2, fluid) result(text)
        character(len=*), intent(in) :: name1, name2, fluid
        real(c_double), intent(in) :: value1, value2
        character(len=:), allocatable :: text
        character(len=text_length, kind=c_char) :: buffer
        integer(c_long) :: written
        written = c_phase(to_c(name1), value1, to_c(name2), value2, to_c(fluid), buffer, text_length)
        call from_c(written, buffer, text)
        ! A failure gives an empty string, as from the module's other functions.
        if (index(text, "unknown:") == 1) text = ""
    end function

    function get_global_param_string(key) result(text)
        character(len=*), intent(in) :: key
        character(len=:), allocatable :: text
        character(len=text_length, kind=c_char) :: buffer
        integer(c_long) :: written
        written = c_global_string(to_c(key), buffer, text_length)
        call from_c(written, buffer, text)
    end function

    function get_fluid_param_string(fluid, key) result(text)
        character(len=*), intent(in) :: fluid, key
        character(len=:), allocatable :: text
        character(len=text_length, kind=c_char) :: buffer
        integer(c_long) :: written
        written = c_fluid_string(to_c(fluid), to_c(key), buffer, text_length)
        call from_c(written, buffer, text)
    end function

    integer function get_param_index(name)
        character(len=*), intent(in) :: name
        get_param_index = int(c_param_index(to_c(name)))
    end function

    integer function get_input_pair_index(name)
        character(len=*), intent(in) :: name
        get_input_pair_index = int(c_input_pair_index(to_c(name)))
    end function

    subroutine set_config_bool(key, setting)
        character(len=*), intent(in) :: key
        logical, intent(in) :: setting
        call c_set_bool(to_c(key), logical(setting, c_bool))
    end subroutine

    subroutine set_config_int(key, setting)
        character(len=*), intent(in) :: key
        integer, intent(in) :: setting
        call c_set_int(to_c(key), int(setting, c_int))
    end subroutine

    subroutine set_config_double(key, setting)
        character(len=*), intent(in) :: key
        real(c_double), intent(in) :: setting
        call c_set_double(to_c(key), setting)
    end subroutine

    subroutine set_config_string(key, setting)
        character(len=*), intent(in) :: key, setting
        call c_set_string(to_c(key), to_c(setting))
    end subroutine

    subroutine create(self, backend, fluid, stat, errmsg)
        class(AbstractState), intent(out) :: self
        character(len=*), intent(in) :: backend, fluid
        integer, intent(out) :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        self%handle = c_factory(to_c(backend), to_c(fluid), done%code, done%message, message_length)
        call report(done, stat, errmsg)
    end subroutine

    subroutine free(self, stat, errmsg)
        class(AbstractState), intent(inout) :: self
        integer, intent(out), optional :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        call c_free(self%handle, done%code, done%message, message_length)
        self%handle = -1
        call report(done, stat, errmsg)
    end subroutine

    subroutine update(self, pair, value1, value2, stat, errmsg)
        class(AbstractState), intent(in) :: self
        integer, intent(in) :: pair
        real(c_double), intent(in) :: value1, value2
        integer, intent(out) :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        call c_update(self%handle, long(pair), value1, value2, done%code, done%message, message_length)
        call report(done, stat, errmsg)
    end subroutine

    subroutine specify_phase(self, phase, stat, errmsg)
        class(AbstractState), intent(in) :: self
        character(len=*), intent(in) :: phase
        integer, intent(out) :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        call c_specify_phase(self%handle, to_c(phase), done%code, done%message, message_length)
        call report(done, stat, errmsg)
    end subroutine

    subroutine unspecify_phase(self, stat, errmsg)
        class(AbstractState), intent(in) :: self
        integer, intent(out), optional :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        call c_unspecify_phase(self%handle, done%code, done%message, message_length)
        call report(done, stat, errmsg)
    end subroutine

    !> out(o, k) is output o at point k. A point that fails gets NaN and a status other than 0, and is not an error.
    subroutine fast_evaluate(self, pair, values1, values2, outputs, out, status, stat, errmsg)
        class(AbstractState), intent(in) :: self
        integer, intent(in) :: pair, outputs(:)
        real(c_double), intent(in) :: values1(:), values2(:)
        real(c_double), intent(inout) :: out(:, :)
        integer(c_int), intent(inout) :: status(:)
        integer, intent(out) :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        integer(c_long) :: points
        points = size(values1, kind=c_long)
        if (size(values2, kind=c_long) /= points .or. size(out, 1) /= size(outputs)) then
            done = Outcome(1, to_c("Error: values1 and values2 must have one size, and out a row for each output."))
        else
            call c_fast_evaluate(self%handle, long(pair), values1, values2, points, long(outputs), &
                size(outputs, kind=c_long), out, size(out, kind=c_long), status, size(status, kind=c_long), to_c(""), &
                done%code, done%message, message_length)
        end if
        call report(done, stat, errmsg)
    end subroutine

    !> The same with first derivatives. outputs(:, o) is [of, 0, 0, 0] for a parameter, [of, wrt, constant, 0] for
    !> first_partial_deriv, and [of, wrt, constant, 1] for first_equilibrium_deriv.
    subroutine fast_evaluate_derivs(self, pair, values1, values2, outputs, out, status, stat, errmsg)
        class(AbstractState), intent(in) :: self
        integer, intent(in) :: pair, outputs(:, :)
        real(c_double), intent(in) :: values1(:), values2(:)
        real(c_double), intent(inout) :: out(:, :)
        integer(c_int), intent(inout) :: status(:)
        integer, intent(out) :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        integer(c_long) :: points
        points = size(values1, kind=c_long)
        if (size(outputs, 1) /= 4) then
            done = Outcome(1, to_c("Error: outputs must have four rows: of, wrt, constant, and 1 for equilibrium."))
        else if (size(values2, kind=c_long) /= points .or. size(out, 1) /= size(outputs, 2)) then
            done = Outcome(1, to_c("Error: values1 and values2 must have one size, and out a row for each output."))
        else
            call c_fast_evaluate_derivs(self%handle, long(pair), values1, values2, points, long(outputs), &
                size(outputs, 2, kind=c_long), out, size(out, kind=c_long), status, size(status, kind=c_long), &
                to_c(""), done%code, done%message, message_length)
        end if
        call report(done, stat, errmsg)
    end subroutine

    logical function is_extrapolated(self, stat, errmsg)
        class(AbstractState), intent(in) :: self
        integer, intent(out), optional :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        is_extrapolated = c_is_extrapolated(self%handle, done%code, done%message, message_length) == 1
        call report(done, stat, errmsg)
    end function

    real(c_double) function keyed_output(self, key, stat, errmsg) result(output)
        class(AbstractState), intent(in) :: self
        integer, intent(in) :: key
        integer, intent(out), optional :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        output = c_keyed_output(self%handle, long(key), done%code, done%message, message_length)
        call report(done, stat, errmsg)
    end function

    real(c_double) function saturated_liquid_keyed_output(self, key, stat, errmsg) result(output)
        class(AbstractState), intent(in) :: self
        integer, intent(in) :: key
        integer, intent(out), optional :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        output = c_liquid_output(self%handle, long(key), done%code, done%message, message_length)
        call report(done, stat, errmsg)
    end function

    real(c_double) function saturated_vapor_keyed_output(self, key, stat, errmsg) result(output)
        class(AbstractState), intent(in) :: self
        integer, intent(in) :: key
        integer, intent(out), optional :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        output = c_vapor_output(self%handle, long(key), done%code, done%message, message_length)
        call report(done, stat, errmsg)
    end function

    real(c_double) function first_partial_deriv(self, of, wrt, constant, stat, errmsg) result(slope)
        class(AbstractState), intent(in) :: self
        integer, intent(in) :: of, wrt, constant
        integer, intent(out), optional :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        slope = c_partial_deriv(self%handle, long(of), long(wrt), long(constant), done%code, done%message, &
            message_length)
        call report(done, stat, errmsg)
    end function

    !> first_partial_deriv in a single phase, and first_two_phase_deriv for 0 <= Q <= 1.
    real(c_double) function first_equilibrium_deriv(self, of, wrt, constant, stat, errmsg) result(slope)
        class(AbstractState), intent(in) :: self
        integer, intent(in) :: of, wrt, constant
        integer, intent(out), optional :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        slope = c_equilibrium_deriv(self%handle, long(of), long(wrt), long(constant), done%code, done%message, &
            message_length)
        call report(done, stat, errmsg)
    end function

    real(c_double) function first_two_phase_deriv(self, of, wrt, constant, stat, errmsg) result(slope)
        class(AbstractState), intent(in) :: self
        integer, intent(in) :: of, wrt, constant
        integer, intent(out), optional :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        slope = c_two_phase_deriv(self%handle, long(of), long(wrt), long(constant), done%code, done%message, &
            message_length)
        call report(done, stat, errmsg)
    end function

    real(c_double) function first_saturation_deriv(self, of, wrt, stat, errmsg) result(slope)
        class(AbstractState), intent(in) :: self
        integer, intent(in) :: of, wrt
        integer, intent(out), optional :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        slope = c_saturation_deriv(self%handle, long(of), long(wrt), done%code, done%message, message_length)
        call report(done, stat, errmsg)
    end function

    ! Mixtures. Components count from 1 here, as Fortran's arrays do. On failure an array that is given back is empty.

    !> They must sum to 1.
    subroutine set_mole_fractions(self, fractions, stat, errmsg)
        class(AbstractState), intent(in) :: self
        real(c_double), intent(in) :: fractions(:)
        integer, intent(out) :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        call c_set_mole_fractions(self%handle, fractions, size(fractions, kind=c_long), &
            done%code, done%message, message_length)
        call report(done, stat, errmsg)
    end subroutine

    !> They are divided by their sum.
    subroutine set_mass_fractions(self, fractions, stat, errmsg)
        class(AbstractState), intent(in) :: self
        real(c_double), intent(in) :: fractions(:)
        integer, intent(out) :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        call c_set_mass_fractions(self%handle, fractions, size(fractions, kind=c_long), &
            done%code, done%message, message_length)
        call report(done, stat, errmsg)
    end subroutine

    subroutine get_mole_fractions(self, fractions, stat, errmsg)
        class(AbstractState), intent(in) :: self
        real(c_double), allocatable, intent(out) :: fractions(:)
        integer, intent(out) :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        real(c_double) :: found(room)
        integer(c_long) :: count
        count = 0
        call c_mole_fractions(self%handle, found, room, count, done%code, done%message, message_length)
        fractions = found(:count)
        call report(done, stat, errmsg)
    end subroutine

    !> Of one phase of a two-phase state. `side` is "liquid" or "gas".
    subroutine get_phase_mole_fractions(self, side, fractions, stat, errmsg)
        class(AbstractState), intent(in) :: self
        character(len=*), intent(in) :: side
        real(c_double), allocatable, intent(out) :: fractions(:)
        integer, intent(out) :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        real(c_double) :: found(room)
        integer(c_long) :: count
        count = 0
        call c_phase_fractions(self%handle, to_c(side), found, room, count, done%code, done%message, message_length)
        fractions = found(:count)
        call report(done, stat, errmsg)
    end subroutine

    real(c_double) function fugacity(self, component, stat, errmsg) result(output)
        class(AbstractState), intent(in) :: self
        integer, intent(in) :: component
        integer, intent(out), optional :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        output = c_fugacity(self%handle, long(component - 1), done%code, done%message, message_length)
        call report(done, stat, errmsg)
    end function

    real(c_double) function fugacity_coefficient(self, component, stat, errmsg) result(output)
        class(AbstractState), intent(in) :: self
        integer, intent(in) :: component
        integer, intent(out), optional :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        output = c_fugacity_coefficient(self%handle, long(component - 1), done%code, done%message, message_length)
        call report(done, stat, errmsg)
    end function

    real(c_double) function chemical_potential(self, component, stat, errmsg) result(output)
        class(AbstractState), intent(in) :: self
        integer, intent(in) :: component
        integer, intent(out), optional :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        output = c_chemical_potential(self%handle, long(component - 1), done%code, done%message, message_length)
        call report(done, stat, errmsg)
    end function

    !> `key` is "betaT", "gammaT", "betaV", "gammaV" or "Fij".
    subroutine set_binary_interaction_double(self, i, j, key, setting, stat, errmsg)
        class(AbstractState), intent(in) :: self
        integer, intent(in) :: i, j
        character(len=*), intent(in) :: key
        real(c_double), intent(in) :: setting
        integer, intent(out) :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        call c_set_interaction(self%handle, long(i - 1), long(j - 1), to_c(key), setting, &
            done%code, done%message, message_length)
        call report(done, stat, errmsg)
    end subroutine

    !> Points up the dew line and down the bubble line. x(i, k) is the mole fraction of component i in the phase that
    !> begins to form at point k.
    subroutine phase_envelope(self, T, p, rhomolar, rhomolar_incipient, x, stat, errmsg)
        class(AbstractState), intent(in) :: self
        real(c_double), allocatable, intent(out) :: T(:), p(:), rhomolar(:), rhomolar_incipient(:), x(:, :)
        integer, intent(out) :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        real(c_double), allocatable :: fractions(:), y(:, :)
        integer(c_long) :: n
        call self%get_mole_fractions(fractions, stat)
        n = 0
        call c_build_envelope(self%handle, to_c(""), done%code, done%message, message_length)
        if (done%code == 0) n = c_envelope_size(self%handle, done%code, done%message, message_length)
        allocate (T(n), p(n), rhomolar(n), rhomolar_incipient(n), x(size(fractions), n), y(size(fractions), n))
        if (done%code == 0) call c_envelope(self%handle, n, T, p, rhomolar, rhomolar_incipient, x, y, &
            done%code, done%message, message_length)
        call report(done, stat, errmsg)
    end subroutine

    subroutine all_critical_points(self, T, p, rhomolar, stable, stat, errmsg)
        class(AbstractState), intent(in) :: self
        real(c_double), allocatable, intent(out) :: T(:), p(:), rhomolar(:)
        logical, allocatable, intent(out) :: stable(:)
        integer, intent(out) :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        real(c_double) :: found(room, 3)
        integer(c_long) :: flags(room)
        integer :: n
        found = 0
        flags = 0
        call c_critical_points(self%handle, room, found(:, 1), found(:, 2), found(:, 3), flags, &
            done%code, done%message, message_length)
        n = count(found(:, 1) > 0)
        T = found(:n, 1)
        p = found(:n, 2)
        rhomolar = found(:n, 3)
        stable = flags(:n) == 1
        call report(done, stat, errmsg)
    end subroutine

    subroutine cricondenbar(self, T, p, stat, errmsg)
        class(AbstractState), intent(in) :: self
        real(c_double), intent(out) :: T, p
        integer, intent(out) :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        call c_cricondenbar(self%handle, T, p, done%code, done%message, message_length)
        call report(done, stat, errmsg)
    end subroutine

    subroutine cricondentherm(self, T, p, stat, errmsg)
        class(AbstractState), intent(in) :: self
        real(c_double), intent(out) :: T, p
        integer, intent(out) :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        call c_cricondentherm(self%handle, T, p, done%code, done%message, message_length)
        call report(done, stat, errmsg)
    end subroutine

    !> Adds a pair with rough parameters, by the rule "linear" or "Lorentz-Berthelot".
    subroutine apply_simple_mixing_rule(fluid1, fluid2, rule, stat, errmsg)
        character(len=*), intent(in) :: fluid1, fluid2, rule
        integer, intent(out) :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        call c_mixing_rule(to_c(fluid1), to_c(fluid2), to_c(rule), done%code, done%message, message_length)
        call report(done, stat, errmsg)
    end subroutine

    subroutine set_interaction_parameters(json, stat, errmsg)
        character(len=*), intent(in) :: json
        integer, intent(out) :: stat
        character(len=*), intent(inout), optional :: errmsg
        type(Outcome) :: done
        call c_add_pairs(to_c(json), done%code, done%message, message_length)
        call report(done, stat, errmsg)
    end subroutine

end module
