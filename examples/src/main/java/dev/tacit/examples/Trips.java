package dev.tacit.examples;

import dev.tacit.stm.Atomic;
import dev.tacit.stm.Stm;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** Booking a trip in three steps that may each fail, undone by hand and by a transaction. */
abstract class Trips {
  final Places seats;
  final Places rooms;
  final Places cars;
  final Consumer<String> mail;

  Trips(int seats, int rooms, int cars, Consumer<String> mail) {
    this.seats = new Places(seats);
    this.rooms = new Places(rooms);
    this.cars = new Places(cars);
    this.mail = mail;
  }

  /** Reserves a seat, a room and a car and sends a mail; or throws, and does none of it. */
  abstract void book(String guest);

  /** A limited number of places. It knows nothing of threads or of Tacit. */
  static final class Places {
    private final Set<String> guests = new HashSet<>();
    private final int limit;

    Places(int limit) {
      this.limit = limit;
    }

    void reserve(String guest) {
      if (guests.size() == limit || !guests.add(guest)) {
        throw new IllegalStateException("no place for " + guest);
      }
    }

    void cancel(String guest) {
      guests.remove(guest);
    }

    int taken() {
      return guests.size();
    }
  }

  static final class Before extends Trips {
    Before(int seats, int rooms, int cars, Consumer<String> mail) {
      super(seats, rooms, cars, mail);
    }

    @Override
    void book(String guest) {
      synchronized (this) {
        seats.reserve(guest);
        try {
          rooms.reserve(guest);
          try {
            cars.reserve(guest);
          } catch (RuntimeException noCar) {
            rooms.cancel(guest);
            throw noCar;
          }
        } catch (RuntimeException noRoomOrCar) {
          seats.cancel(guest);
          throw noRoomOrCar;
        }
      }
      mail.accept("Booked for " + guest);
    }
  }

  static final class After extends Trips {
    After(int seats, int rooms, int cars, Consumer<String> mail) {
      super(seats, rooms, cars, mail);
    }

    @Override
    @Atomic
    void book(String guest) {
      seats.reserve(guest);
      rooms.reserve(guest);
      cars.reserve(guest);
      Stm.afterCommit(() -> mail.accept("Booked for " + guest));
    }
  }
}
