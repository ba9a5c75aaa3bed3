// All that the Python module may use of the library besides its public headers. It includes no other private header.
#pragma once
#include "CoolProp/Configuration.h"
#include "Interface/Backends/Factory.h"
#include "Interface/Check/Sweep.h"
#include "Interface/HighLevel/NamedArrays.h"
#include "Interface/HighLevel/NamedProperties.h"
#include "Interface/Keys.h"
#include "Sources/Helmholtz/Library/FluidLibrary.h"
#include "Support/Text/Text.h"
#include "Support/Threads/Interrupt.h"
#include "Support/Version.h"
#include "Support/Warnings.h"

// NOLINTBEGIN(misc-unused-using-decls): each file of the module uses only some
namespace CoolProp::detail::bindings {

// The high-level calls in forms that throw, and on arrays
using detail::add_source_lookups;
using detail::ArrayQuery;
using detail::constant_of;
using detail::evaluate_arrays;
using detail::props;
using detail::props_arrays;

// SVDSBTL's own methods, for one fluid and for a mixture
using detail::registered_input_pairs;
using detail::table_report;
using detail::tabulated_source;

// Lists of names
using detail::all_config_keys;
using detail::helmholtz_fluid_names;
using detail::identifier_of;

// For the command line: the comparison of a table with its source, and what tells this code's tables from others
namespace sweep = detail::sweep;
using detail::code_digest;

// Messages
using detail::has_warning;
using detail::take_warning;
using detail::text;
using detail::throw_outside;

// Long work, the interpreter's lock and Ctrl-C
using detail::HostHooks;
using detail::Interrupted;
using detail::LongWork;
using detail::set_host_hooks;

}  // namespace CoolProp::detail::bindings
// NOLINTEND(misc-unused-using-decls)
