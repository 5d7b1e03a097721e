/** What an object is made of, whether it came from ELF or from a builder. Parts refer to each other by index. */
@NullMarked
package dev.bpftwin.loader.internal.model;

import org.jspecify.annotations.NullMarked;
