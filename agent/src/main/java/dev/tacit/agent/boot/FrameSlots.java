package dev.tacit.agent.boot;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** Gives the copy of a template's method this many local variable slots. */
@Target(ElementType.METHOD)
@interface FrameSlots {
  int value();
}
