// CoolPropBaseError, and the classes below it: ValueError, NotImplementedError and the rest.
#pragma once
#include "CoolProp/detail/Errors.h"
