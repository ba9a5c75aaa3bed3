/* Some programs include CoolProp's header of this name and use nothing of it. Its root finders are not offered. */
#pragma once
#include "CoolProp/Exceptions.h"
#include "CoolProp/Tools.h"
