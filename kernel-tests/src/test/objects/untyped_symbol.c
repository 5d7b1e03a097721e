/* As clang before 8 wrote it: the program's symbol has no type and no size. R0 is never set. */
#include "objects.h"

asm(".section xdp,\"ax\",@progbits; .globl bad; bad: exit");
