package dev.kerf.cli;

/** Options that cannot be used as they are given. The exit status is 2. */
final class WrongCallException extends RuntimeException {
    WrongCallException(String message) {
        super(message);
    }
}
