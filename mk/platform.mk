# All that differs between platforms, chosen by what the compiler builds for.

TARGET := $(shell $(CC) -dumpmachine 2>/dev/null)

ifneq (,$(findstring darwin,$(TARGET)))
  SUFFIX = dylib
  SHARED_FLAGS = -dynamiclib -fvisibility=hidden
  # Apple's SQLite cannot load extensions, so prefer Homebrew's.
  BREW := $(shell brew --prefix 2>/dev/null)
  BREW_KEGS = $(if $(BREW),$(BREW)/opt/sqlite $(BREW)/opt/gmp)
  PLATFORM_CFLAGS = $(BREW_KEGS:%=-I%/include)
  PLATFORM_LDFLAGS = $(BREW_KEGS:%=-L%/lib)
  export PATH := $(if $(BREW),$(BREW)/opt/sqlite/bin:)$(PATH)
else ifneq (,$(findstring mingw,$(TARGET))$(findstring windows,$(TARGET)))
  SUFFIX = dll
  SHARED_FLAGS = -shared -static-libgcc
else
  SUFFIX = so
  # Sanitizers leave symbols for the host program to define.
  SHARED_FLAGS = -shared -fPIC -fvisibility=hidden $(if $(findstring -fsanitize,$(CFLAGS)),,-z defs)
endif

# Clang would fuse a multiplication and an addition on ARM, and so round once where others round twice.
EXACT_FLAGS = -ffp-contract=off
PLATFORM_CFLAGS += $(EXACT_FLAGS)

# The x87 unit rounds twice, which would make decimal totals differ from other platforms'.
ifneq (,$(filter i386-% i486-% i586-% i686-%,$(TARGET)))
  PLATFORM_CFLAGS += -msse2 -mfpmath=sse
endif
