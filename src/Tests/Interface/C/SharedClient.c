/* A C99 program that links libsvdsbtl_c and nothing else of ours. The values are those of IAPWS R7-97, Table 15. */
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <svdsbtl/svdsbtl.h>

static int failures = 0;

static void check(int holds, const char* what) {
    if (holds) return;
    ++failures;
    printf("Failed: %s. The last error is: %s\n", what, svdsbtl_last_error());
}

#define CHECK(condition) check(condition, #condition)

static int is_near(double value, double expected, double tolerance) {
    return fabs(value - expected) <= tolerance * expected;
}

int main(void) {
    const double p[] = {3500, -1}, T[] = {700, 700};
    const int keys[] = {SVDSBTL_iHmass};
    double cp = 0, out[2] = {0, 0};
    int status[2] = {-1, -1};
    svdsbtl_basics steam = {0};
    svdsbtl_state* water = NULL;

    CHECK(svdsbtl_create("IF97", "Water", NULL, &water) == SVDSBTL_OK);
    /* Rounding to nine digits leaves at most 5e-9. */
    CHECK(svdsbtl_update_and_read(water, SVDSBTL_PT_INPUTS, p[0], T[0], &steam) == SVDSBTL_OK);
    CHECK(is_near(steam.hmass, 3335683.75, 5e-9) && is_near(1 / steam.rhomass, 92.3015898, 5e-9));
    CHECK(svdsbtl_output(water, SVDSBTL_iCpmass, &cp) == SVDSBTL_OK && is_near(cp, 2081.41274, 5e-9));

    CHECK(svdsbtl_evaluate(water, SVDSBTL_PT_INPUTS, p, T, 2, keys, 1, out, 2, status, 2, SVDSBTL_iphase_not_imposed) ==
          SVDSBTL_OK);
    CHECK(status[0] == SVDSBTL_fast_evaluate_ok && is_near(out[0], 3335683.75, 5e-9));
    CHECK(status[1] == SVDSBTL_fast_evaluate_out_of_range && isnan(out[1]));

    /* An exception is thrown and caught inside the shared library. */
    CHECK(svdsbtl_update(water, SVDSBTL_PT_INPUTS, p[1], T[1]) == SVDSBTL_ERROR_VALUE);
    CHECK(strstr(svdsbtl_last_error(), "Water") != NULL);

    svdsbtl_destroy(water);
    return failures == 0 ? 0 : 1;
}
