package dev.bpftwin.verifier.internal.code;

import dev.bpftwin.verifier.internal.program.Program;

/** A program that passed the checks of its form, with what they found. */
public record Code(
        Program program,
        Listing listing,
        Subprograms subprograms,
        PseudoLoads pseudoLoads,
        ControlFlow flow,
        FastCalls fastCalls,
        boolean hasBtfInfo) {}
