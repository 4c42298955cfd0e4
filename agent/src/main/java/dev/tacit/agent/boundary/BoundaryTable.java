package dev.tacit.agent.boundary;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringTokenizer;
import org.jspecify.annotations.Nullable;

/**
 * What a transaction does with each part of the JDK. All that is not listed is opaque, except for
 * exceptions, which are twinned.
 *
 * <p>A line is a {@link Treatment}, a package, and names in it. A name is {@code *} for the whole
 * package, a class with its nested classes, or {@code Class#method,method}. A method may go on with
 * its parameters, as a descriptor has them. The narrowest match wins.
 *
 * <p>Where a class is part twinned and part plain, each word must have one kind of writer. Plain
 * code misses a twin's write that is held back, and a rollback undoes the twin's half of a change
 * alone. So a method that fills a shared cache is plain, unless the cache is one word that may be
 * lost at any time.
 */
final class BoundaryTable {
  private static final String TABLE =
      """
      // Objects, classes and exceptions
      twin      java.lang  Object Enum Record Number Iterable CharSequence Comparable Appendable
      harmless  java.lang  Object#<init>,getClass,hashCode,equals Enum#name,ordinal,hashCode
      model     java.lang  Object#clone,wait(),wait(J)
      opaque    java.lang  Object#wait,notify,notifyAll
      loading   java.lang  Enum#valueOf Class#getEnumConstants,getEnumConstantsShared
      loading   java.lang  Class#getSimpleName,getCanonicalName,getEnclosingClass,isRecord
      harmless  java.lang  Class#getName,getTypeName,getPackageName,toString,getModifiers,cast
      harmless  java.lang  Class#isInstance,isAssignableFrom,isArray,isInterface,isPrimitive,isEnum
      harmless  java.lang  Class#getSuperclass,getComponentType,componentType,arrayType,asSubclass
      harmless  java.lang  Class#desiredAssertionStatus,isHidden,isSynthetic,getInterfaces,getModule
      loading   java.lang  Class#getGenericInterfaces,getPackage
      loading   java.lang  Class#isAnonymousClass,isLocalClass,isMemberClass,getDeclaringClass
      harmless  java.lang  Throwable#fillInStackTrace(I) NullPointerException#getExtendedNPEMessage
      harmless  java.lang  StackTraceElement Package#getName Module#getName
      loading   jdk.internal.event  ThrowableTracer
      loading   jdk.jfr.internal.instrument  ThrowableTracer
      opaque    java.lang  Throwable#printStackTrace(),printStackTrace(Ljava/io/PrintStream;)
      twin      java.lang  Throwable$WrappedPrintWriter Throwable$PrintStreamOrWriter
      harmless  java.sql  DriverManager#getLogWriter
      harmless  java.lang.ref  Reference#get,refersTo SoftReference#get,<init>(Ljava/lang/Object;)
      harmless  java.lang.ref  WeakReference#<init>(Ljava/lang/Object;) Reference#reachabilityFence
      harmless  java.lang.ref  ReferenceQueue#<init>
      model     java.lang.ref  Reference#clear ReferenceQueue#poll
      harmless  sun.reflect.generics.reflectiveObjects  ParameterizedTypeImpl
      twin      sun.reflect.generics.reflectiveObjects  ParameterizedTypeImpl#equals
      twin      java.lang.reflect  Proxy#<init>

      // Reflection and method handles
      loading   java.lang  Class#forName,getMethod,getMethods,getDeclaredMethod,getDeclaredMethods
      loading   java.lang  Class#getField,getFields,getDeclaredField,getDeclaredFields,getClasses
      loading   java.lang  Class#getConstructor,getConstructors,getDeclaredConstructor,getNestHost
      loading   java.lang  Class#getDeclaredConstructors,getDeclaredClasses,getRecordComponents
      loading   java.lang  Class#getAnnotation,getAnnotations,getAnnotationsByType,isAnnotationPresent
      loading   java.lang  Class#getDeclaredAnnotation,getDeclaredAnnotations,getTypeParameters
      loading   java.lang  Class#getDeclaredAnnotationsByType,getGenericSuperclass,toGenericString
      loading   java.lang  Class#getEnclosingMethod,getEnclosingConstructor,isSealed,isNestmateOf
      loading   java.lang  Class#getPermittedSubclasses,getNestMembers,getAnnotatedSuperclass
      loading   java.lang  Class#getAnnotatedInterfaces
      harmless  java.lang  Class#isAnnotation,getClassLoader,getClassLoader0,descriptorString,accessFlags
      harmless  java.lang  Module#isNamed,isOpen,isExported Thread#getContextClassLoader
      harmless  java.lang  ClassLoader#getParent
      loading   java.lang.reflect  AccessibleObject Executable Method Constructor Field Parameter
      loading   java.lang.reflect  RecordComponent Proxy#newProxyInstance
      harmless  java.lang.reflect  Modifier Proxy#isProxyClass,getInvocationHandler
      twin      java.lang.reflect  Type AnnotatedElement
      harmless  java.lang.reflect  Method#getName,getDeclaringClass,getReturnType,getParameterCount
      harmless  java.lang.reflect  Method#getModifiers,getParameterTypes,getExceptionTypes,hashCode
      harmless  java.lang.reflect  Method#equals,isBridge,isSynthetic,isVarArgs,isDefault
      harmless  java.lang.reflect  Constructor#getDeclaringClass,getModifiers,getParameterCount
      harmless  java.lang.reflect  Constructor#getParameterTypes,hashCode,equals
      harmless  java.lang.reflect  Field#getName,getDeclaringClass,getType,getModifiers,hashCode,equals
      harmless  java.lang.reflect  AccessibleObject#isAccessible
      reflective java.lang.reflect Method#invoke(Ljava/lang/Object;[Ljava/lang/Object;)
      reflective java.lang.reflect Constructor#newInstance Field#get,set,getBoolean,getByte,getChar
      reflective java.lang.reflect Field#getShort,getInt,getLong,getFloat,getDouble,setBoolean,setByte
      reflective java.lang.reflect Field#setChar,setShort,setInt,setLong,setFloat,setDouble
      opaque    java.lang.reflect  Method#invoke Constructor#newInstanceWithCaller
      loading   sun.reflect.annotation  AnnotationInvocationHandler AnnotatedTypeFactory
      loading   sun.reflect.generics.reflectiveObjects  TypeVariableImpl WildcardTypeImpl
      harmless  sun.reflect.generics.reflectiveObjects  GenericArrayTypeImpl
      twin      sun.reflect.generics.reflectiveObjects  WildcardTypeImpl#equals GenericArrayTypeImpl#equals
      reflective java.lang.invoke  MethodHandle#invokeWithArguments([Ljava/lang/Object;)
      twin      java.lang.invoke  MethodHandle#invokeWithArguments MethodHandleImpl$ArrayAccessor
      harmless  java.lang.invoke  MethodHandle#type,isVarargsCollector,toString MethodType#returnType
      harmless  java.lang.invoke  MethodType#parameterType,parameterCount,equals,hashCode,toString
      loading   java.lang.invoke  MethodHandle#asType,bindTo,asFixedArity,asSpreader,asCollector
      loading   java.lang.invoke  MethodHandleImpl$AsVarargsCollector#asType,asFixedArity
      loading   java.lang.invoke  MethodHandles#publicLookup,privateLookupIn,insertArguments,constant
      loading   java.lang.invoke  MethodHandles$Lookup#findVirtual,findStatic,findSpecial,findGetter
      loading   java.lang.invoke  MethodHandles$Lookup#findSetter,findStaticGetter,findStaticSetter
      loading   java.lang.invoke  MethodHandles$Lookup#findConstructor,unreflect,unreflectSpecial,in
      loading   java.lang.invoke  MethodHandles$Lookup#unreflectConstructor,unreflectGetter
      loading   java.lang.invoke  MethodHandles$Lookup#unreflectSetter,lookupClass
      twin      java.lang.invoke  MethodType#methodType,listToArray,checkPtypes
      harmless  java.lang.invoke  MethodType#makeImpl,genericMethodType,changeReturnType,generic,erase
      harmless  java.lang.invoke  MethodType#changeParameterType,parameterArray,parameterList
      harmless  java.lang.invoke  MethodHandleImpl#selectAlternative,checkSpreadArgument,profileBoolean
      harmless  java.lang.invoke  DelegatingMethodHandle#getTarget MethodHandleImpl$WrappedMember#getTarget
      harmless  java.lang.invoke  MethodHandleImpl$AsVarargsCollector#getTarget
      harmless  java.lang.invoke  MethodHandleImpl$CountingWrapper#getTarget,maybeStopCounting
      harmless  java.lang.invoke  MethodHandleImpl$IntrinsicMethodHandle#getTarget
      harmless  java.lang.invoke  Invokers#checkExactType,checkGenericType,checkCustomized
      harmless  java.lang.invoke  LambdaForm#identity_L,identity_I,identity_J,identity_F,identity_D
      harmless  java.lang.invoke  LambdaForm#identity_V,zero_L,zero_I,zero_J,zero_F,zero_D
      twin      sun.invoke.util  ValueConversions Wrapper

      // The system
      model     java.lang  System#arraycopy StackWalker#getCallerClass
      harmless  java.lang  System#identityHashCode,lineSeparator,getProperty,getenv(Ljava/lang/String;)
      harmless  java.lang  System#getSecurityManager Runtime#getRuntime,availableProcessors
      harmless  java.lang  Thread#currentThread,getName,getId,threadId,isVirtual,onSpinWait,holdsLock
      harmless  java.lang  Thread#yield,isDaemon,getPriority,toString
      model     java.lang  Thread#sleep
      varying   java.lang  System#nanoTime,currentTimeMillis Thread#isInterrupted
      varying   java.util.logging  LogRecord#<init>
      harmless  java.util.logging  LogRecord#getLevel,getMessage,getLoggerName,getThrown,getInstant
      harmless  java.util.logging  LogRecord#getMillis,getSequenceNumber

      // Arrays
      harmless  java.lang.reflect  Array#getLength
      model     java.lang.reflect  Array#newInstance,get,set
      model     java.lang.reflect  Array#getBoolean,getByte,getChar,getShort,getInt,getLong
      model     java.lang.reflect  Array#getFloat,getDouble,setBoolean,setByte,setChar,setShort
      model     java.lang.reflect  Array#setInt,setLong,setFloat,setDouble

      // Numbers
      immutable java.lang  Boolean Byte Character Short Integer Long Float Double
      harmless  java.lang  Boolean#equals,compareTo Byte#equals,compareTo Short#equals,compareTo
      harmless  java.lang  Character#equals,compareTo Integer#equals,compareTo Long#equals,compareTo
      harmless  java.lang  Float#equals,compareTo Double#equals,compareTo
      value     java.lang  Math StrictMath
      varying   java.lang  Math#random StrictMath#random
      twin      java.math  *
      immutable java.math  BigInteger BigDecimal MathContext RoundingMode
      harmless  java.math  BigInteger#equals BigDecimal#equals
      twin      jdk.internal.math  *
      harmless  jdk.internal.math  FormattedFloatingDecimal#valueOf
      value     jdk.internal.math  FloatingDecimal DoubleToDecimal#toString FloatToDecimal#toString
      replaced  jdk.internal.math  FloatingDecimal#appendTo
      model     jdk.internal.math  FloatingDecimal#getBinaryToASCIIBuffer

      // Text
      immutable java.lang  String
      harmless  java.lang  String#equals,compareTo String$CaseInsensitiveComparator#compare
      harmless  java.lang  CharacterData CharacterDataLatin1 CharacterData00 CharacterData01
      value     java.lang  AbstractStringBuilder StringBuilder StringBuffer
      value     java.lang  StringLatin1 StringUTF16 StringCoding StringConcatHelper
      immutable java.util  Locale UUID Currency HexFormat
      opaque    java.util  Locale#setDefault
      loading   java.util  Locale#getInstance
      loading   sun.util.locale  BaseLocale
      twin      sun.util.locale  InternalLocaleBuilder LanguageTag LocaleUtils ParseStatus Extension
      twin      sun.util.locale  LocaleExtensions UnicodeLocaleExtension StringTokenIterator
      loading   java.util  Currency#getAvailableCurrencies
      immutable java.net  URI
      loading   java.net  URI#toURL URL#<init>(Ljava/lang/String;)
      loading   java.net  URL#<init>(Ljava/lang/String;Ljava/lang/String;Ljava/lang/String;)
      loading   java.net  URL#<init>(Ljava/lang/String;Ljava/lang/String;ILjava/lang/String;)
      harmless  java.net  URL#getProtocol,getAuthority,getUserInfo,getHost,getPort,getPath,getFile
      harmless  java.net  URL#getQuery,getRef,isBuiltinStreamHandler
      twin      java.net  URL#toString,toExternalForm,toURI URLStreamHandler#toExternalForm
      harmless  sun.net.util  IPAddressUtil#checkAuthority
      twin      java.util.regex  *
      twin      jdk.internal.util.regex  *
      harmless  java.util.regex  Pattern#compile()
      harmless  java.nio.charset  Charset#name,toString,equals,hashCode,defaultCharset,forName
      harmless  java.nio.charset  Charset#displayName,compareTo,aliases
      harmless  java.nio.charset  Charset#isSupported,canEncode CoderResult#malformedForLength
      harmless  java.nio.charset  CoderResult#unmappableForLength
      twin      java.nio.charset  Charset#encode,decode CharsetEncoder CharsetDecoder CoderResult
      twin      sun.nio.cs  UTF_8 ISO_8859_1 US_ASCII UTF_16 UTF_16BE UTF_16LE UnicodeEncoder
      twin      sun.nio.cs  UnicodeDecoder Surrogate
      replaced  sun.nio.cs  ThreadLocalCoders#encoderFor,decoderFor
      value     java.net  URLEncoder URLDecoder
      twin      java.text  *
      twin      sun.text  *
      value     java.text  Normalizer
      twin      jdk.internal.icu.text  NormalizerBase Normalizer2 UCharacterIterator UTF16
      twin      jdk.internal.icu.text  ReplaceableString
      twin      jdk.internal.icu.impl  Norm2AllModes NormalizerImpl ReplaceableUCharacterIterator
      twin      jdk.internal.icu.impl  CharacterIteratorWrapper
      twin      jdk.internal.icu.util  CodePointTrie CodePointMap
      harmless  jdk.internal.icu.lang  UCharacter
      opaque    java.text  Bidi
      factory   java.text  Collator#getInstance BreakIterator#getBreakInstance
      factory   java.text  DateFormat#get SimpleDateFormat#initialize NumberFormat#getInstance
      loading   java.text  DateFormatSymbols#getProviderInstance,initializeData
      factory   java.text  DecimalFormatSymbols#getInstance DateFormatSymbols#getInstance,getInstanceRef
      twin      sun.util.locale.provider  BreakIteratorProviderImpl$GraphemeBreakIterator
      twin      sun.util.locale.provider  BreakIteratorProviderImpl$CharacterIteratorCharSequence
      memory    java.util  Scanner
      twin      java.util  Scanner$PatternLRUCache
      loading   java.util  Formatter#getZero,getDecimalFormatSymbols
      loading   java.util  Formatter#getDecimalSeparator,getGroupingSeparator
      loading   sun.util.locale.provider  LocaleProviderAdapter LocaleResources
      loading   sun.util.locale.provider  JRELocaleProviderAdapter CalendarDataUtility
      loading   sun.util.locale.provider  TimeZoneNameUtility DateFormatSymbolsProviderImpl
      loading   sun.util.cldr  CLDRLocaleProviderAdapter

      // Streams, buffers and digests
      twin      java.io  StringWriter StringReader Writer Reader CharArrayWriter CharArrayReader
      twin      java.io  ByteArrayOutputStream ByteArrayInputStream OutputStream InputStream
      memory    java.io  FilterInputStream FilterOutputStream DataInputStream DataOutputStream
      memory    java.io  BufferedInputStream BufferedOutputStream BufferedReader BufferedWriter
      memory    java.io  InputStreamReader OutputStreamWriter PrintWriter PrintStream FilterReader
      memory    java.io  FilterWriter PushbackInputStream PushbackReader LineNumberReader
      twin      java.io  BufferedReader$1
      memory    sun.nio.cs  StreamEncoder StreamDecoder
      memory    java.nio  *
      harmless  java.nio  ByteOrder
      twin      java.nio  CharBufferSpliterator
      opaque    java.nio  ByteBuffer#allocateDirect
      twin      java.nio  Buffer$1 Buffer$2
      twin      jdk.internal.misc  ScopedMemoryAccess
      twin      java.util.zip  Checksum CRC32 CRC32C Adler32
      harmless  java.util.zip  CRC32#update(II) Adler32#update(II)
      model     java.util.zip  CRC32#updateBytes0 Adler32#updateBytes
      memory    java.util.zip  CheckedInputStream CheckedOutputStream
      twin      java.security  MessageDigest MessageDigestSpi
      factory   java.security  MessageDigest#getInstance
      harmless  java.security  Provider#getName
      memory    java.security  DigestInputStream DigestOutputStream
      twin      sun.security.provider  DigestBase MD2 MD5 SHA SHA2 SHA3 SHA5 ByteArrayAccess
      harmless  sun.security.jca  JCAUtil#getTempArraySize

      // The names of files
      twin      java.nio.file  Path Paths
      harmless  java.nio.file  FileSystems#getDefault
      twin      java.io  File#<init>,getName,getParent,getParentFile,getPath,isAbsolute,compareTo
      twin      java.io  File#getAbsolutePath,getAbsoluteFile,getPrefixLength,equals,hashCode,toString
      harmless  java.io  File#toPath
      twin      java.io  UnixFileSystem#normalize,prefixLength,resolve,getDefaultParent,isAbsolute
      twin      java.io  UnixFileSystem#compare,hashCode,trimSeparator
      harmless  sun.nio.fs  UnixFileSystem#getPath,getSeparator UnixPath#getFileSystem,getRoot
      harmless  sun.nio.fs  UnixPath#getFileName,getParent,getNameCount,getName,subpath,isAbsolute
      harmless  sun.nio.fs  UnixPath#resolve,relativize,normalize,startsWith,endsWith,compareTo
      harmless  sun.nio.fs  UnixPath#equals,hashCode,toString,toAbsolutePath

      // Collections and streams
      twin      java.util  *
      twin      java.util.function  *
      twin      java.util.stream  *
      twin      java.util.concurrent  ConcurrentMap
      opaque    java.util  Timer TimerTask ServiceLoader
      local     java.util  WeakHashMap
      harmless  java.util  WeakHashMap$Entry#<init>
      opaque    java.util  ResourceBundle PropertyResourceBundle ListResourceBundle
      opaque    java.util  Collection#parallelStream Arrays#parallelSort,parallelPrefix
      opaque    java.util.stream  AbstractPipeline#parallel

      // Time and chance
      immutable java.time  *
      twin      java.time.chrono  *
      twin      java.time.format  *
      twin      java.time.temporal  *
      twin      java.time.zone  *
      immutable java.time.chrono  IsoChronology
      immutable java.time.format  DateTimeFormatter DecimalStyle
      immutable java.time.temporal  ChronoField ChronoUnit ValueRange
      immutable java.time.zone  ZoneRules ZoneOffsetTransition
      loading   java.time.format  DateTimeTextProvider
      factory   java.time.format  DateTimeTextProvider#getTextIterator
      loading   java.time.format  DateTimeFormatterBuilder$ZoneTextPrinterParser#getDisplayName
      loading   java.time.format  DateTimeFormatterBuilder$ZoneTextPrinterParser#getTree
      loading   java.time.format  DateTimeFormatterBuilder$ZoneIdPrinterParser#getTree
      loading   java.time.chrono  HijrahChronology#checkCalendarInit
      loading   java.time.temporal  WeekFields#of
      loading   java.time.zone  ZoneRulesProvider#getRules,getAvailableZoneIds
      harmless  java.time  Clock#systemUTC,systemDefaultZone,system
      varying   java.time  Clock$SystemClock#instant,millis Instant#now()
      twin      java.time  LocalDate#now LocalTime#now LocalDateTime#now ZonedDateTime#now
      twin      java.time  OffsetDateTime#now OffsetTime#now Year#now YearMonth#now MonthDay#now
      twin      java.sql  Date Time Timestamp
      twin      sun.util.calendar  *
      twin      sun.util  BuddhistCalendar
      twin      sun.util.locale.provider  CalendarProviderImpl#getInstance
      loading   sun.util.calendar  CalendarSystem#forName,getGregorianCalendar ZoneInfoFile
      loading   sun.util.calendar  ZoneInfo#getTimeZone,getAvailableIDs,getAliasTable
      loading   java.util  Calendar#setWeekCountData TimeZone#getDefaultRef
      loading   java.util  GregorianCalendar#getJulianCalendarSystem Date#getJulianCalendar
      factory   java.util  TimeZone#getTimeZone(Ljava/lang/String;Z)
      loading   java.util  Calendar#getAvailableLocales
      opaque    java.util  TimeZone#setDefault
      // Plain code keeps a cache in such a zone, so it must also be what changes the rules.
      opaque    java.util  SimpleTimeZone#setStartYear,setStartRule,setEndRule,setRawOffset,setDSTSavings
      harmless  java.util  SimpleTimeZone#getOffset
      model     java.util  SimpleTimeZone#getOffsets
      value     java.util.concurrent  TimeUnit
      twin      java.util.concurrent  TimeUnit#sleep
      opaque    java.util.concurrent  TimeUnit#timedWait,timedJoin
      varying   java.util  Random#next,seedUniquifier UUID#randomUUID SplittableRandom#<init>()
      value     java.util  Random#nextGaussian()
      varying   java.util.concurrent  ThreadLocalRandom#current,nextSeed
      twin      java.util.concurrent  ThreadLocalRandom
      twin      java.util.random  RandomGenerator
      twin      jdk.internal.util.random  RandomSupport

      // Concurrent objects
      concurrent java.util.concurrent  ConcurrentHashMap ConcurrentSkipListMap ConcurrentSkipListSet
      concurrent java.util.concurrent  ConcurrentLinkedQueue ConcurrentLinkedDeque LinkedTransferQueue
      concurrent java.util.concurrent  CopyOnWriteArrayList CopyOnWriteArraySet ArrayBlockingQueue
      concurrent java.util.concurrent  LinkedBlockingQueue LinkedBlockingDeque PriorityBlockingQueue
      concurrent java.util.concurrent  DelayQueue CountDownLatch Semaphore Helpers
      concurrent java.util.concurrent  CompletableFuture FutureTask
      opaque    java.util.concurrent  CompletableFuture#orTimeout,completeOnTimeout,delayedExecutor
      opaque    java.util.concurrent  CompletableFuture#waitingGet,timedGet FutureTask#awaitDone
      twin      java.util.concurrent  Executors#callable Executors$RunnableAdapter
      harmless  java.util.concurrent  ForkJoinTask#<init>
      model     java.util.concurrent  ForkJoinTask#compareAndSetForkJoinTaskTag
      concurrent java.util.concurrent.atomic  *
      opaque    java.util.concurrent.atomic  AtomicIntegerFieldUpdater AtomicLongFieldUpdater
      opaque    java.util.concurrent.atomic  AtomicReferenceFieldUpdater
      concurrent java.util.concurrent.locks  ReentrantLock ReentrantReadWriteLock
      concurrent java.util.concurrent.locks  StampedLock
      concurrent java.util.concurrent.locks  AbstractOwnableSynchronizer AbstractQueuedSynchronizer
      concurrent java.util.concurrent.locks  AbstractQueuedLongSynchronizer
      model     java.util.concurrent.locks  LockSupport#unpark
      untracked java.util.concurrent.locks  LockSupport#parkNanos,parkUntil
      varying   java.util.concurrent  ThreadLocalRandom#nextSecondarySeed
      harmless  java.lang  ScopedValue#get,isBound,orElse,findBinding
      twin      java.lang  ScopedValue#orElseThrow
      twin      java.lang  ThreadLocal InheritableThreadLocal
      harmless  java.lang  ThreadLocal#nextHashCode
      model     java.lang  ThreadLocal#getMap InheritableThreadLocal#getMap
      model     java.lang  ThreadLocal$ThreadLocalMap#getEntry,set,remove

      // Internals that the above rely on
      twin      java.lang  System$1 System$2
      loading   java.lang  ClassValue
      twin      jdk.internal.util  ByteArray ByteArrayLittleEndian ModifiedUtf
      harmless  jdk.internal.access  SharedSecrets
      twin      jdk.internal.util  ArraysSupport Preconditions NullableKeyValueHolder
      value     jdk.internal.util  DecimalDigits HexDigits DateTimeHelper
      harmless  jdk.internal.misc  Unsafe#getUnsafe,storeFence,storeStoreFence,isBigEndian VM#isBooted
      harmless  jdk.internal.misc  Unsafe#loadFence
      model     jdk.internal.misc  Unsafe#allocateUninitializedArray
      model     jdk.internal.misc  Unsafe#getByte(Ljava/lang/Object;J),putByte(Ljava/lang/Object;JB)
      model     jdk.internal.misc  Unsafe#getChar(Ljava/lang/Object;J),putChar(Ljava/lang/Object;JC)
      model     jdk.internal.misc  Unsafe#getIntUnaligned(Ljava/lang/Object;J)
      model     jdk.internal.misc  Unsafe#getLongUnaligned(Ljava/lang/Object;J)
      model     jdk.internal.misc  Unsafe#putCharUnaligned(Ljava/lang/Object;JC),compareAndSetReference
      model     jdk.internal.misc  Unsafe#getInt(Ljava/lang/Object;J),getLong(Ljava/lang/Object;J)
      model     jdk.internal.misc  Unsafe#getShortUnaligned(Ljava/lang/Object;J)
      model     jdk.internal.misc  Unsafe#getCharUnaligned(Ljava/lang/Object;J)
      model     jdk.internal.misc  Unsafe#putShortUnaligned(Ljava/lang/Object;JS)
      model     jdk.internal.misc  Unsafe#putIntUnaligned(Ljava/lang/Object;JI)
      model     jdk.internal.misc  Unsafe#putLongUnaligned(Ljava/lang/Object;JJ)
      model     jdk.internal.misc  Unsafe#copyMemory(Ljava/lang/Object;JLjava/lang/Object;JJ)
      model     jdk.internal.misc  Unsafe#copySwapMemory(Ljava/lang/Object;JLjava/lang/Object;JJJ)
      twin      jdk.internal.misc  Unsafe#getShortUnaligned,getCharUnaligned,getIntUnaligned,convEndian
      twin      jdk.internal.misc  Unsafe#getLongUnaligned,putShortUnaligned,putCharUnaligned
      twin      jdk.internal.misc  Unsafe#putIntUnaligned,putLongUnaligned
      harmless  java.lang.invoke  VarHandle#storeStoreFence,releaseFence,acquireFence,fullFence
      """;

  private static final Map<String, Treatment> RULES = parse();

  private BoundaryTable() {}

  /** Returns the narrowest rule for a method, or null if there is none. */
  static @Nullable Treatment find(String className, String method, String descriptor) {
    Treatment rule = findMethod(className, method, descriptor);
    String name = className;
    while (rule == null) {
      rule = RULES.get(name);
      if (name.indexOf('$') < 0) {
        return rule == null ? RULES.get(packageOf(name)) : rule;
      }
      name = name.substring(0, name.lastIndexOf('$'));
    }
    return rule;
  }

  /** Returns the rule that names this very method, or null. */
  static @Nullable Treatment findMethod(String className, String method, String descriptor) {
    String name = className + "#" + method;
    Treatment rule = RULES.get(name + descriptor.substring(0, descriptor.indexOf(')') + 1));
    return rule == null ? RULES.get(name) : rule;
  }

  /** Tells whether instances of exactly this class are immutable. Nested classes are not. */
  static boolean isImmutable(String className) {
    Treatment rule = RULES.getOrDefault(className, RULES.get(packageOf(className)));
    return rule == Treatment.IMMUTABLE && className.indexOf('$') < 0;
  }

  private static String packageOf(String className) {
    return className.substring(0, className.lastIndexOf('.') + 1) + "*";
  }

  private static Map<String, Treatment> parse() {
    Map<String, Treatment> rules = new HashMap<>();
    for (String line : TABLE.split("\n", -1)) {
      StringTokenizer words = new StringTokenizer(line);
      if (!words.hasMoreTokens() || line.startsWith("//")) {
        continue;
      }
      Treatment treatment = Treatment.valueOf(words.nextToken().toUpperCase(Locale.ROOT));
      String prefix = words.nextToken() + ".";
      while (words.hasMoreTokens()) {
        String name = words.nextToken();
        int methods = name.indexOf('#') + 1;
        for (String last : name.substring(methods).split(",", -1)) {
          rules.put(prefix + name.substring(0, methods) + last, treatment);
        }
      }
    }
    return rules;
  }
}
