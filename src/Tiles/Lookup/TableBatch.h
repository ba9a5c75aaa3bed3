#pragma once
#include "Tiles/Lookup/FluidTables.h"

namespace CoolProp::sbtl::detail {

struct TableBatch {
    Pair pair;
    Phase imposed;
    std::size_t count;
    const double *first, *second;
    int* status;
    unsigned wanted;  ///< a bit for each Block::Output among the columns
    const BlockColumn* columns;
    std::size_t column_count, stride;
};

/// Sets every status, and the cells of the points whose status is 0. Allocates nothing once the tables are loaded.
void evaluate_batch(const FluidTables& tables, const TableBatch& batch);

}  // namespace CoolProp::sbtl::detail
