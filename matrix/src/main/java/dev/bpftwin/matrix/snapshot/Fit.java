package dev.bpftwin.matrix.snapshot;

import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelVersion;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Finds the behaviours with which the model answers the witnesses as a kernel did.
 *
 * <p>Witnesses depend on each other: most need the log's dialect to be right, and some a helper or an instruction that
 * another shows. So the fit goes in rounds, in each of which the witnesses can use what the last one settled. It starts from
 * the upstream kernel that answers most alike. That only saves rounds: a behaviour counts as {@linkplain #shown shown} only
 * if the answers contradict its opposite.
 */
final class Fit {
    private static final int MAX_ROUNDS = 6;
    private static final int SAMPLES_FOR_START = 80;

    private final List<Sample> samples;
    private final Map<String, Sample> witnessOf = new HashMap<>();
    private final IdentityHashMap<Sample, Integer> distances = new IdentityHashMap<>();
    private Models guess;

    Fit(List<Sample> samples, Models start) {
        this.samples = samples;
        samples.forEach(sample -> sample.script().names().forEach(name -> witnessOf.put(name, sample)));
        guess = start;
        adopt(start);
    }

    /** Returns, of some upstream releases, the one whose behaviours give the answers that are most like the samples. */
    static Models nearest(List<KernelVersion> releases, KernelFacts facts, List<Sample> samples) {
        int step = Math.max(1, samples.size() / SAMPLES_FOR_START);
        List<Sample> few = IntStream.iterate(0, at -> at < samples.size(), at -> at + step)
                .mapToObj(samples::get)
                .toList();
        return releases.stream()
                .map(release -> {
                    Map<String, Boolean> behaviours = Models.dated(release::toString);
                    Models.BEHAVIOURS.forEach(name -> behaviours.putIfAbsent(name, false));
                    Models models = new Models(facts, behaviours, Map.of());
                    return Map.entry(models, distance(few, models));
                })
                .min(Comparator.comparingInt(Map.Entry::getValue))
                .orElseThrow()
                .getKey();
    }

    Models guess() {
        return guess;
    }

    void adopt(Models better) {
        guess = better;
        samples.forEach(sample -> distances.put(sample, sample.distance(better)));
    }

    void improve() {
        for (int round = 0; round < MAX_ROUNDS; round++) {
            if (!followOwnWitnesses()) {
                break;
            }
        }
        for (int round = 0; round < MAX_ROUNDS; round++) {
            if (!followOtherWitnesses()) {
                break;
            }
        }
    }

    /** Switches each behaviour whose witness then comes closer, with the right result. Tells whether it switched any. */
    private boolean followOwnWitnesses() {
        Models before = guess;
        for (Sample sample : unexplained()) {
            for (String name : sample.script().names()) {
                Models other = guess.switching(List.of(name));
                if (sample.distance(other) < Math.min(sample.distance(guess), Sample.OTHER_RESULT)) {
                    guess = other;
                }
            }
        }
        adopt(guess);
        return !guess.equals(before);
    }

    /** A witness that is still off may be so for another's behaviour. That is switched if all, together, come closer. */
    private boolean followOtherWitnesses() {
        Models before = guess;
        List<Sample> off = unexplained();
        for (String name : off.isEmpty() ? List.<String>of() : Models.BEHAVIOURS) {
            Models other = guess.switching(List.of(name));
            Sample own = witnessOf.get(name);
            boolean proven = own != null && distanceOf(own) == 0 && contradicts(own, other);
            if (!proven && distance(off, other) < distance(off) && distance(samples, other) < distance(samples)) {
                adopt(other);
                off = unexplained();
            }
        }
        return !guess.equals(before);
    }

    List<Sample> unexplained() {
        return samples.stream().filter(sample -> distanceOf(sample) > 0).toList();
    }

    /** Returns the behaviours that the answers show the kernel to have, or to lack. */
    Map<String, Boolean> shown() {
        Map<String, Boolean> shown = new TreeMap<>();
        List<String> open = new ArrayList<>();
        for (String name : Models.BEHAVIOURS) {
            Sample own = witnessOf.get(name);
            if (own != null && contradicts(own, guess.switching(List.of(name)))) {
                shown.put(name, guess.has(name));
            } else {
                open.add(name);
            }
        }
        // Trying each of the rest on every witness would take minutes, and few witnesses notice any of them.
        Models allSwitched = guess.switching(open);
        List<Sample> noticing = samples.stream()
                .filter(sample -> distanceOf(sample) == 0 && contradicts(sample, allSwitched))
                .toList();
        for (String name : open) {
            Models other = guess.switching(List.of(name));
            if (noticing.stream().anyMatch(sample -> contradicts(sample, other))) {
                shown.put(name, guess.has(name));
            }
        }
        return shown;
    }

    private boolean contradicts(Sample sample, Models other) {
        return distanceOf(sample) < Math.min(sample.distance(other), Sample.OTHER_RESULT);
    }

    private int distanceOf(Sample sample) {
        return distances.getOrDefault(sample, 0);
    }

    private int distance(List<Sample> some) {
        return some.stream().mapToInt(this::distanceOf).sum();
    }

    private static int distance(List<Sample> some, Models models) {
        return some.stream().mapToInt(sample -> sample.distance(models)).sum();
    }
}
