package dev.kerf.grbl;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.kerf.config.MachineConfig;
import dev.kerf.gcode.OffsetTables;
import dev.kerf.grbl.internal.protocol.GrblSettings;
import dev.kerf.machine.Axis;
import dev.kerf.machine.Equipment.Homing;
import dev.kerf.machine.Machine;
import dev.kerf.run.Session;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The file in which a machine keeps its {@link State}. It holds only what differs from the machine file. It is replaced
 * whole, so whenever its writer dies, it opens as the old state or the new. One process has it at a time.
 */
public final class StateFile implements Closeable {
    /** Several times what the most tools and offsets take. A longer file is cut short here, and so is damaged. */
    private static final int MOST_BYTES = 1 << 24;

    private final Path path;
    private final FileChannel lock;
    private final Machine machine;
    private final SortedMap<String, List<Double>> axes = new TreeMap<>();
    private final SortedMap<String, List<Double>> ofMachineFile;
    private final List<String> superseded = new ArrayList<>();
    private State state;
    private @Nullable String problem;
    private boolean unreadable;

    private StateFile(Path path, FileChannel lock, Machine machine, OffsetTables tables) {
        this.path = path;
        this.lock = lock;
        this.machine = machine;
        state = State.of(machine, tables);
        ofMachineFile = StateEntries.of(state);
        for (Axis axis : machine.axes()) {
            Homing homing = machine.equipment().homing().get(axis);
            double origin = homing == null ? machine.start().get(axis) : homing.switchAt();
            axes.put(axis.name(), List.of(machine.equipment().steps().getOrDefault(axis, 0.0), origin + 0.0));
        }
    }

    /**
     * Takes a file, which need not exist yet, and reads it. What is wrong with its contents is a {@link #problem()}.
     *
     * @param tables the machine file's
     * @throws IOException if it cannot be read, its folder cannot be written, or another Kerf has it
     */
    public static StateFile open(Path name, Machine machine, OffsetTables tables) throws IOException {
        if (Files.exists(name) && !Files.isRegularFile(name)) {
            throw new IOException("it is not a plain file");
        }
        Path path = Files.exists(name) ? name.toRealPath() : name.toAbsolutePath();
        // The lock is on a file of its own, since it would be lost with each replacement.
        FileChannel lock = FileChannel.open(beside(path, ".lock"), CREATE, WRITE);
        try {
            if (!tryLock(lock)) {
                throw new IOException("another Kerf is using it");
            }
            StateFile file = new StateFile(path, lock, machine, tables);
            file.read();
            return file;
        } catch (IOException | RuntimeException failure) {
            lock.close();
            throw failure;
        }
    }

    private static boolean tryLock(FileChannel channel) throws IOException {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException inThisProcess) {
            return false;
        }
    }

    private void read() throws IOException {
        StateText text;
        try (InputStream bytes = Files.newInputStream(path)) {
            text = StateText.parse(bytes.readNBytes(MOST_BYTES));
        } catch (NoSuchFileException none) {
            return;
        } catch (IllegalArgumentException unsound) {
            giveUp(String.valueOf(unsound.getMessage()));
            return;
        }
        try {
            state = merged(text);
        } catch (IllegalArgumentException unsound) {
            superseded.clear();
            giveUp("is damaged: " + unsound.getMessage());
            return;
        }
        if (!text.axes().equals(axes) && text.entries().keySet().stream().anyMatch(name -> name.startsWith("G"))) {
            problem = "has offsets that were set for other axes, steps or home switches than the machine file's";
        }
    }

    private void giveUp(String cause) {
        problem = cause;
        unreadable = true;
    }

    /** A number that has been edited in the machine file since is newer than the one that was set, and takes its place. */
    private State merged(StateText text) {
        SortedMap<String, List<Double>> entries = new TreeMap<>(ofMachineFile);
        text.entries().forEach((name, entry) -> {
            List<Double> then = entry.machineFile();
            List<Double> now = StateEntries.sized(name, inMachineFile(name, then.size()), then.size());
            List<Double> values = new ArrayList<>(StateEntries.sized(name, entry.value(), then.size()));
            for (int i = 0; i < values.size(); i++) {
                values.set(i, now.get(i).equals(then.get(i)) ? values.get(i) : now.get(i));
            }
            entries.put(name, values);
            if (!values.equals(entry.value())) {
                superseded.add(name);
            }
        });
        State merged = StateEntries.toState(entries);
        return new State(
                merged.tables(),
                new GrblSettings(machine, true).with(merged.settings()).writable());
    }

    private List<Double> inMachineFile(String name, int size) {
        return ofMachineFile.getOrDefault(name, Collections.nCopies(size, 0.0));
    }

    /** Returns where the file is. */
    public Path path() {
        return path;
    }

    /** Returns what was last read or written. It is the machine file's if the file is new or cannot be read. */
    public State state() {
        return state;
    }

    /** Returns the names of the entries in which the machine file has been edited since they were set. */
    public List<String> superseded() {
        return List.copyOf(superseded);
    }

    /** Returns why the machine must not move on this state, in words that can follow the file's name. */
    public Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    /**
     * Returns the axes that have no home switch, and in which a work offset or a place of G28 or G30 has been set. On a real
     * machine those hold only if the axis has kept its coordinates since.
     */
    public List<Axis> unreferenced() {
        Map<String, List<Double>> places = StateEntries.of(state).subMap("G", "H");
        return machine.axes().stream()
                .filter(axis -> !machine.equipment().homing().containsKey(axis))
                .filter(axis -> places.entrySet().stream().anyMatch(place -> isSet(place, axis.ordinal())))
                .toList();
    }

    private boolean isSet(Map.Entry<String, List<Double>> entry, int index) {
        return !entry.getValue()
                .get(index)
                .equals(inMachineFile(entry.getKey(), Axis.COUNT).get(index));
    }

    /** Returns whether the problem is that nothing could be read. The file is then never written over. */
    public boolean isUnreadable() {
        return unreadable;
    }

    /** Renames an unreadable file, which ends its problem, and returns its new name. */
    public Path setAside() throws IOException {
        Path kept = beside(path, ".damaged");
        for (int count = 2; Files.exists(kept); count++) {
            kept = beside(path, ".damaged-" + count);
        }
        if (Files.exists(path)) {
            Files.move(path, kept);
        }
        unreadable = false;
        problem = null;
        return kept;
    }

    /** Replaces the file, and returns once that is on the disk. Offsets that were in doubt now count as right. */
    public synchronized void write(State next) throws IOException {
        if (unreadable || !lock.isOpen()) {
            throw new IOException(unreadable ? "it " + problem : "it has been closed");
        }
        StateText text = new StateText(axes, new TreeMap<>());
        StateEntries.of(next).forEach((name, values) -> {
            if (!values.equals(ofMachineFile.get(name))) {
                text.entries().put(name, new StateText.Entry(values, inMachineFile(name, values.size())));
            }
        });
        Path draft = beside(path, ".new");
        try {
            try (FileChannel channel = FileChannel.open(draft, CREATE, TRUNCATE_EXISTING, WRITE)) {
                Channels.newOutputStream(channel).write(text.toBytes());
                channel.force(true);
            }
            Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
        state = next;
        problem = null;
        syncFolder();
    }

    /** Makes the new name outlast a power cut. */
    private void syncFolder() {
        try (FileChannel folder = FileChannel.open(path.resolveSibling("."), READ)) {
            folder.force(true);
        } catch (IOException notOnEverySystem) {
            return;
        }
    }

    private static Path beside(Path path, String ending) {
        return path.resolveSibling(path.getFileName() + ending);
    }

    /** Lets another Kerf have the file. */
    @Override
    public synchronized void close() throws IOException {
        lock.close();
    }

    /**
     * What a machine keeps from one run to the next.
     *
     * @param settings the numbered settings that a sender can write
     */
    public record State(OffsetTables tables, Map<Integer, Double> settings) {
        /** Copies the settings. */
        public State {
            settings = Map.copyOf(settings);
        }

        /** Returns the state that a machine file gives. */
        static State of(Machine machine, OffsetTables tables) {
            return new State(tables, new GrblSettings(machine, true).writable());
        }

        /** Returns this with other offsets and tools. */
        public State with(OffsetTables other) {
            return new State(other, settings);
        }

        /** Returns a machine file's settings with these offsets, tools and laser mode. */
        public MachineConfig applyTo(MachineConfig config) {
            Machine machine = config.machine();
            boolean laser = settingsOf(machine).isLaser();
            return new MachineConfig(
                            machine, config.setup().toBuilder().tables(tables).build(), config.servos())
                    .with(machine.toBuilder()
                            .equipment(machine.equipment().withLaser(laser))
                            .build());
        }

        /** Gives a session the laser mode and the range of S. */
        public void applyTo(Session session) {
            settingsOf(session.machine()).applyTo(session);
        }

        private GrblSettings settingsOf(Machine machine) {
            return new GrblSettings(machine, true).with(settings);
        }
    }
}
