// The path under which CoolProp 8 has these names.
#pragma once
#include "CoolProp/Tools.h"
