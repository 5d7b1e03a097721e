package dev.bpftwin.matrix.internal.twin;

import dev.bpftwin.verifier.Measurements;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * What a snapshot found by asking a kernel.
 *
 * @param measured whether the kernel has each behaviour that its answers show
 * @param dated the same for others, from the name of its release
 * @param offers what it offers of all that was tried, named as departures are
 * @param departures see {@link Measurements#departures}
 */
public record Findings(
        Map<String, Boolean> measured,
        Map<String, Boolean> dated,
        List<String> offers,
        Map<String, Integer> departures,
        SelfCheck selfCheck) {
    private static final String BEHAVIOURS = "behaviours";
    private static final String OFFERS = "offers";
    private static final String DEPARTURES = "departures";
    private static final String SELF_CHECK = "self-check";
    private static final String BY_DATE = " by date";

    public Measurements measurements() {
        Map<String, Boolean> behaviours = new HashMap<>(dated);
        behaviours.putAll(measured);
        return new Measurements(behaviours, departures, selfCheck.shortfall());
    }

    void addTo(Map<String, byte[]> parts) {
        Map<String, String> presences = new TreeMap<>();
        dated.forEach((name, present) -> presences.put(name, word(present) + BY_DATE));
        measured.forEach((name, present) -> presences.put(name, word(present)));
        Map<String, String> byPlace = new TreeMap<>();
        for (String offer : new TreeSet<>(offers)) {
            int last = offer.lastIndexOf(' ');
            byPlace.merge(offer.substring(0, last), offer.substring(last + 1), (names, name) -> names + " " + name);
        }
        parts.put(BEHAVIOURS, bytes(presences));
        parts.put(OFFERS, bytes(byPlace));
        parts.put(DEPARTURES, bytes(new TreeMap<>(departures)));
        parts.put(SELF_CHECK, selfCheck.fields().bytes());
    }

    private static String word(boolean present) {
        return present ? "present" : "absent";
    }

    private static byte[] bytes(Map<String, ?> values) {
        Fields fields = new Fields();
        values.forEach(fields::put);
        return fields.bytes();
    }

    /** The offers are for people to read: the model needs only where they depart from its tables. */
    static Measurements read(Map<String, byte[]> parts) {
        Map<String, Boolean> behaviours = new HashMap<>();
        TwinFile.fields(parts, BEHAVIOURS).all().forEach((name, presence) -> {
            if (presence.startsWith(word(true)) || presence.startsWith(word(false))) {
                behaviours.put(name, presence.startsWith(word(true)));
            }
        });
        Fields errnos = TwinFile.fields(parts, DEPARTURES);
        Map<String, Integer> departures = new HashMap<>();
        errnos.all().keySet().forEach(offer -> departures.put(offer, errnos.number(offer)));
        return new Measurements(
                behaviours,
                departures,
                SelfCheck.read(TwinFile.fields(parts, SELF_CHECK)).shortfall());
    }
}
