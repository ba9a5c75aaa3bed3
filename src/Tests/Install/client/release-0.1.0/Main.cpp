#include "Checks.h"

int main() {
    use_svd();
    use_region();
    use_states_of_sources();
    use_own_source();
    use_own_backend();
    use_abstract_state();
    use_free_functions();
    use_c_interface();
    return failures == 0 ? 0 : 1;
}
