package lambdas;

import static java.lang.invoke.LambdaMetafactory.FLAG_BRIDGES;
import static java.lang.invoke.LambdaMetafactory.FLAG_MARKERS;
import static java.lang.invoke.LambdaMetafactory.FLAG_SERIALIZABLE;
import static java.lang.invoke.MethodType.methodType;
import static lambdas.Host.LOOKUP;
import static lambdas.Judge.HOST;

import java.io.Serializable;
import java.lang.invoke.CallSite;
import java.lang.invoke.LambdaConversionException;
import java.lang.invoke.LambdaMetafactory;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import java.util.RandomAccess;
import lambdas.other.Base;

/**
 * Offers the metafactory every triple of types, as the interface's, the instantiated and the
 * target's, for a parameter and for a result, and judges each lambda that it agrees to make.
 */
public final class Sweep {
  private enum Kind {
    STATIC("static", Host.class, null),
    BOUND("bound", Host.class, Host.class),
    UNBOUND("inherited", Host.class, null),
    PRIVATE("private", Host.class, null),
    SPECIAL("special", Host.class, null),
    INTERFACE_STATIC("faceStatic", Face.class, null),
    INTERFACE_BOUND("faceBound", Face.class, Host.class),
    INTERFACE_UNBOUND("faceUnbound", Face.class, null),
    PROTECTED("guarded", Base.class, Host.class),
    PROTECTED_STATIC("guardedStatic", Base.class, null),
    CONSTRUCTOR("", Host.class, null);

    final String prefix;
    final Class<?> owner;
    final Class<?> captured;

    Kind(String prefix, Class<?> owner, Class<?> captured) {
      this.prefix = prefix;
      this.owner = owner;
      this.captured = captured;
    }

    MethodHandle find(Shape target) throws ReflectiveOperationException {
      String name = prefix + target.suffix();
      MethodType type = target.type();
      MethodType unbound = type.dropParameterTypes(0, 1);
      return switch (this) {
        case STATIC, INTERFACE_STATIC, PROTECTED_STATIC -> LOOKUP.findStatic(owner, name, type);
        case BOUND, INTERFACE_BOUND, PROTECTED -> LOOKUP.findVirtual(owner, name, type);
        case UNBOUND, PRIVATE, INTERFACE_UNBOUND -> LOOKUP.findVirtual(owner, name, unbound);
        case SPECIAL -> LOOKUP.findSpecial(owner, name, unbound, Host.class);
        case CONSTRUCTOR -> {
          String parameter = target.parameter().getSimpleName().replace("[]", "s");
          Class<?> made = Class.forName("lambdas.Host$New" + parameter);
          yield LOOKUP.findConstructor(made, type.changeReturnType(void.class));
        }
      };
    }
  }

  private record Conversion(Shape face, MethodType instantiated, Shape target) {}

  private Sweep() {}

  /** Takes how far to step among all pairs of a conversion and a kind. */
  public static void main(String[] arguments) throws Throwable {
    Host.addShapes();
    List<Conversion> conversions = conversions();
    Judge.expect("more than 500 conversions", true, conversions.size() > 500);
    Kind[] kinds = Kind.values();
    int step = Integer.parseInt(arguments[0]);
    for (int i = 0; i < conversions.size() * kinds.length; i += step) {
      int conversion = i / kinds.length;
      judge(conversions.get(conversion), kinds[(i + conversion) % kinds.length], i / step);
    }
    Written.judge();
    System.out.println(Judge.lambdas + " lambdas " + (Judge.differences == 0 ? "agree" : "differ"));
  }

  private static List<Conversion> conversions() throws Throwable {
    List<Shape> takers = Shape.ALL.stream().filter(s -> s.result() == Object.class).toList();
    List<Shape> givers = Shape.ALL.stream().filter(s -> s.parameter() == Object.class).toList();
    List<Conversion> all = new ArrayList<>();
    for (Shape face : takers) {
      for (Shape middle : takers) {
        if (face.parameter().isAssignableFrom(middle.parameter())) {
          for (Shape target : takers) {
            addIfAllowed(all, new Conversion(face, middle.type(), target));
          }
        }
      }
    }
    for (Shape face : givers) {
      for (Shape target : givers) {
        // The instantiated result decides what is allowed, but leaves no mark on the code.
        for (Shape middle : givers) {
          if (addIfAllowed(all, new Conversion(face, middle.type(), target))) {
            break;
          }
        }
      }
    }
    return all;
  }

  private static boolean addIfAllowed(List<Conversion> all, Conversion conversion)
      throws Throwable {
    return make(conversion, Kind.STATIC, 0) != null && all.add(conversion);
  }

  private static void judge(Conversion conversion, Kind kind, int variant) throws Throwable {
    Object lambda = make(conversion, kind, variant);
    if (lambda == null) {
      Judge.expect("the kind that cannot give any result", Kind.CONSTRUCTOR, kind);
      return;
    }
    String name =
        String.join(
            " ",
            kind.name(),
            conversion.face.type() + " as " + conversion.instantiated,
            "to " + conversion.target.type());
    Shape.Caller caller = conversion.face.caller();
    boolean opaque =
        conversion.face.result().isPrimitive() && !links(caller, make(conversion, kind, 0));
    Judge.check(name, x -> caller.call(lambda, HOST, x), opaque);
    if (variant % 8 == 0) {
      // The values take the receiver's place, too.
      Judge.check(name + ", first", x -> caller.call(lambda, x, x), opaque);
    }
  }

  /** JDK 17 unboxes some results with a method that does not exist. */
  private static boolean links(Shape.Caller caller, Object lambda) {
    return !Judge.outcome(Judge.attempt(x -> caller.call(lambda, HOST, x), null))
        .contains("NoSuchMethodError");
  }

  /** Returns null if the metafactory refuses. The variant picks what else the class has. */
  private static Object make(Conversion conversion, Kind kind, int variant) throws Throwable {
    MethodHandle target = kind.find(conversion.target);
    MethodType type = conversion.face.type();
    MethodType instantiated = conversion.instantiated;
    if (kind.captured == null) {
      instantiated = instantiated.changeParameterType(0, target.type().parameterType(0));
    }
    // The method that gets called is then the bridge.
    MethodType narrower = type.changeParameterType(0, Host.class);
    List<Object> arguments =
        switch (variant % 5) {
          case 0 -> List.of(type, target, instantiated, 0);
          case 1 -> List.of(type, target, instantiated, FLAG_SERIALIZABLE);
          case 2 -> List.of(type, target, instantiated, FLAG_MARKERS, 1, RandomAccess.class);
          case 3 -> List.of(type, target, instantiated, FLAG_MARKERS, 1, Serializable.class);
          default ->
              instantiated.parameterType(0) == Host.class
                  ? List.of(narrower, target, instantiated, FLAG_BRIDGES, 1, type)
                  : List.of(type, target, instantiated, 0);
        };
    MethodType factory = methodType(conversion.face.face());
    try {
      CallSite site =
          LambdaMetafactory.altMetafactory(
              LOOKUP,
              "call",
              kind.captured == null ? factory : factory.appendParameterTypes(kind.captured),
              arguments.toArray());
      return kind.captured == null ? site.getTarget().invoke() : site.getTarget().invoke(HOST);
    } catch (LambdaConversionException refused) {
      return null;
    } catch (InternalError e) {
      if (e.getCause() instanceof VerifyError) { // it lets some results pass that it cannot convert
        return null;
      }
      throw e;
    }
  }
}
