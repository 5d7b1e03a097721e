/* With no SEC() this is no program. A verifier would refuse it. */
#include "objects.h"

int bad(void *ctx) { return *(volatile int *)0x10; }
