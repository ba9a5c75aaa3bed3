// Which compositions get tables, and how those are opened.
#pragma once
#include "Sources/Helmholtz/Mixtures/MixtureSource.h"
#include "Tiles/Lookup/FluidTables.h"

namespace CoolProp::detail {

/// The tables of one composition, which is surveyed first unless the cache has its frame. Null, with one warning, for
/// a new composition of components that have had their share of tables, in this process or in the cache.
std::shared_ptr<const sbtl::detail::FluidTables> open_mixture_tables(
    const std::shared_ptr<const helmholtz::mixtures::MixtureSource>& mixture,
    const sbtl::detail::TableOptions& options);

}  // namespace CoolProp::detail
