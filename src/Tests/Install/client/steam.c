/* The C interface from C. Values are from IAPWS R7-97(2012), Table 5. */
#include <CoolProp/CoolPropLib.h>
#include <stdio.h>

static int near(double value, double expected, double tolerance) {
    return value > expected * (1 - tolerance) && value < expected * (1 + tolerance);
}

int main(void) {
    const double h[] = {115331.273, 975542.239, 1e9}, p[] = {3e6, 3e6, 3e6};
    const long temperature = get_param_index("T");
    double T[3];
    int status[3];
    long code;
    char message[500];

    const long water = AbstractState_factory("SVDSBTL&IF97", "Water", &code, message, sizeof message);
    if (code == 0) {
        AbstractState_fast_evaluate(water, get_input_pair_index("HmassP_INPUTS"), h, p, 3, &temperature, 1, T, 3,
                                    status, 3, "", &code, message, sizeof message);
    }
    if (code != 0) {
        puts(message);
        return 1;
    }
    AbstractState_free(water, &code, message, sizeof message);
    printf("T = %.9g K and %.9g K; the third point has status %d\n", T[0], T[1], status[2]);
    return !(code == 0 && near(T[0], 300, 1e-6) && near(T[1], 500, 1e-6) && status[2] == 1 &&
             near(PropsSI("H", "T", 300, "P", 3e6, "IF97::Water"), h[0], 5e-9));
}
