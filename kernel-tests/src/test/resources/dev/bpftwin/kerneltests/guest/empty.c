// Tests move it to the section that they need.
#include "guest.h"

SEC("fentry")
int empty(void *ctx)
{
    return 0;
}
