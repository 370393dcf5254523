#pragma once
#include <cstdlib>
#include <cstdio>
#define TUNE(name, value) static const float name = getenv("T_" #name) ? atof(getenv("T_" #name)) : value
