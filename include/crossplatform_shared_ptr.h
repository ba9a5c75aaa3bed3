/* The name under which programs written before CoolProp 8 know this header. */
#pragma once
#include "CoolProp/Tools.h"
