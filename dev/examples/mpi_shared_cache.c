// Ranks that share one cache. All ask for the same table at once; one builds it, and the others wait and load it.
//
//     mpicc mpi_shared_cache.c $(pkg-config --cflags --libs svdsbtl) -o mpi_shared_cache
//     COOLPROP_ALTERNATIVE_SVDTABLES_DIRECTORY=/scratch/tables mpirun -n 4 ./mpi_shared_cache
//
// Together the ranks find the mean density of water along a boiler tube at 10 MPa, each over its own cells.
#include <CoolProp/CoolPropLib.h>
#include <mpi.h>
#include <stdio.h>
#include <time.h>

enum { cells = 100000 };

static long code;
static char message[1000];

static void stop_on_error(void) {
    if (code == 0) return;
    fprintf(stderr, "%s\n", message);
    MPI_Abort(MPI_COMM_WORLD, 1);
}

int main(int argc, char** argv) {
    int rank, ranks;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);

    static double h[cells], p[cells], rho[cells];
    static int status[cells];
    long count = 0;
    for (long cell = rank; cell < cells; cell += ranks, ++count) {
        h[count] = 1e6 + 2e6 * (cell + 0.5) / cells;
        p[count] = 1e7;
    }

    // The first lookup loads the table, or builds it under a lock in the cache. It needs no barrier.
    const clock_t start = clock();
    const long water = AbstractState_factory("SVDSBTL&IF97", "Water", &code, message, sizeof message);
    stop_on_error();
    const long density = get_param_index("Dmass");
    AbstractState_fast_evaluate(water, get_input_pair_index("HmassP_INPUTS"), h, p, count, &density, 1, rho, count,
                                status, count, "", &code, message, sizeof message);
    stop_on_error();
    printf("rank %d: %ld cells in %.3f s of CPU time\n", rank, count, (double)(clock() - start) / CLOCKS_PER_SEC);

    // A cell that failed is NaN, and so would be the mean.
    double own = 0, total = 0;
    for (long i = 0; i < count; ++i) own += rho[i];
    MPI_Reduce(&own, &total, 1, MPI_DOUBLE, MPI_SUM, 0, MPI_COMM_WORLD);
    if (rank == 0) printf("mean density: %.6f kg/m3\n", total / cells);

    AbstractState_free(water, &code, message, sizeof message);
    MPI_Finalize();
}
