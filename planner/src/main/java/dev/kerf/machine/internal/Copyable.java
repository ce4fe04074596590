package dev.kerf.machine.internal;

/** Something that is copied field by field. A class with a field that is not a value copies that one itself. */
public abstract class Copyable<T> implements Cloneable {
    @SuppressWarnings("unchecked") // T is the class that extends this.
    public T copy() {
        try {
            return (T) clone();
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }
}
