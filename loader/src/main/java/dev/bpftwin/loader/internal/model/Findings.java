package dev.bpftwin.loader.internal.model;

import dev.bpftwin.loader.Conventions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** What reading an object turns up beside its parts. The readers add to it, and the conventions then judge it. */
public final class Findings {
    private final Set<Reliance> reliances = new LinkedHashSet<>();
    private final Map<String, String> mapFaults = new LinkedHashMap<>();
    private final Map<String, String> innerMaps = new HashMap<>();
    private final Map<Long, String> programArrayIds = new HashMap<>();
    private final List<String> strayCode = new ArrayList<>();

    /** One use of a habit, by a map, a function or a section. */
    public record Reliance(Habit habit, String subject, List<Conventions> takers) {}

    public void rely(Habit habit, String subject) {
        reliances.add(new Reliance(habit, subject, habit.takers()));
    }

    public void forget(Habit habit, String subject) {
        reliances.remove(new Reliance(habit, subject, habit.takers()));
    }

    public boolean reliesOn(Habit habit) {
        return !subjectsOf(habit).isEmpty();
    }

    public Set<String> subjectsOf(Habit habit) {
        return reliances.stream()
                .filter(reliance -> reliance.habit() == habit)
                .map(Reliance::subject)
                .collect(Collectors.toSet());
    }

    public Set<Reliance> reliances() {
        return reliances;
    }

    /** Returns, by name, why no loader can create a map. */
    public Map<String, String> mapFaults() {
        return mapFaults;
    }

    /** Returns, for each map of maps that names one, the map that is its template. */
    public Map<String, String> innerMaps() {
        return innerMaps;
    }

    /** Returns the program arrays by the ids under which iproute2's numbered sections know them. */
    public Map<Long, String> programArrayIds() {
        return programArrayIds;
    }

    /** Returns descriptions of the instructions that belong to no function. */
    public List<String> strayCode() {
        return strayCode;
    }
}
