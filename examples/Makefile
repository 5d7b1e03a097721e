# Rebuilds the committed objects: make -C examples CLANG=clang-19 STRIP=llvm-strip-19
CLANG ?= clang
STRIP ?= llvm-strip
# -mcpu=v2 loads on every supported kernel. The prefix map keeps this machine's paths out of the objects.
CFLAGS = --target=bpfel -mcpu=v2 -O2 -g -Wall -Wextra -Werror -fdebug-prefix-map=$(CURDIR)=.

all: $(patsubst %.c,%.o,$(wildcard *.c agent/*.c))

%.o: %.c bpf.h Makefile
	$(CLANG) $(CFLAGS) -c $< -o $@
	$(STRIP) --strip-debug $@
