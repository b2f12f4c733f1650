# make install PREFIX=DIR      builds, then installs the command, the library, its headers and the plugins
# make uninstall PREFIX=DIR    removes them
#
# DESTDIR stages an installation. With BUILT=target/debug, or any other profile's folder, Cargo is not run.

PREFIX ?= /usr/local
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
CFLAGS ?= -O2
CXXFLAGS ?= -O2

path := awk -f ffi/package/path.awk
prefix := $(shell $(path) '$(patsubst ~/%,$(HOME)/%,$(PREFIX))')
BINDIR ?= $(prefix)/bin
LIBDIR ?= $(prefix)/lib
INCLUDEDIR ?= $(prefix)/include
DATADIR ?= $(prefix)/share/recurra

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
# Raise this with any change that breaks a compiled program.
ABI := 0
SYSTEM ?= $(shell uname -s)

# The library stays mapped after dlclose, as the host's threads may hold our thread-local destructors: by nodelete in
# ELF, and on macOS because it has thread-local variables. A module leaves its host's symbols undefined.
ifeq ($(SYSTEM),Darwin)
LINKED := librecurra.dylib
SONAME := librecurra.$(ABI).dylib
SHARED := librecurra.$(VERSION).dylib
LOADED := @rpath/$(SONAME)
SYSTEM_LIBS := -lc++ -liconv
exports := ffi/package/exports.list
as_library = -dynamiclib -Wl,-force_load,$< -install_name $(LOADED) -current_version $(VERSION) \
	-Wl,-exported_symbols_list,$(exports),-dead_strip,-S
as_module := -bundle -undefined dynamic_lookup
origin := @loader_path
else
LINKED := librecurra.so
SONAME := $(LINKED).$(ABI)
SHARED := $(LINKED).$(VERSION)
LOADED := $(SONAME)
SYSTEM_LIBS := -lstdc++ -lpthread -ldl -lm
exports := ffi/package/exports.map
as_library = -shared -Wl,--whole-archive $< -Wl,--no-whole-archive \
	-Wl,-soname,$(SONAME),--version-script,$(exports),--gc-sections,--strip-debug,-z,nodelete,-z,defs
as_module := -shared
origin := $$ORIGIN
endif

profile := $(or $(BUILT),$(CARGO_TARGET_DIR)/release)
ARCHIVE ?= $(profile)/librecurra_ffi.a
OUT ?= $(profile)/make
warnings := -Wall -Wextra

# A module is built where its host's headers are installed.
singular_flags := $(patsubst -I%,-isystem %,$(shell pkg-config --cflags Singular 2>/dev/null))
has_pari := $(shell $(CC) $(CPPFLAGS) -E -include pari/pari.h -x c /dev/null >/dev/null 2>&1 && echo yes)
modules := $(if $(singular_flags),singular/recurra_module.so) $(if $(has_pari),gp/recurra_gp.so)
scripts := $(patsubst plugins/%,%,$(wildcard $(addprefix plugins/,singular/recurra.lib macaulay2/Recurra*.m2 \
	gp/recurra*.gp cocoa/recurra* maple/Recurra.mpl)))
hosts := $(sort $(dir $(scripts)))
packages := pkgconfig/recurra.pc cmake/recurra/recurra-config.cmake cmake/recurra/recurra-config-version.cmake

.PHONY: all cargo install uninstall
.DELETE_ON_ERROR:

all: $(OUT)/$(SONAME) $(addprefix $(OUT)/,$(modules))
	$(if $(singular_flags),,@echo "Skipped the Singular module: it needs Singular's headers (libsingular4-dev).")
	$(if $(has_pari),,@echo "Skipped the GP module: it needs PARI's headers (libpari-dev).")

ifndef BUILT
$(ARCHIVE): cargo ;
cargo:
	$(CARGO) build --release --package recurra --package recurra-ffi --target-dir '$(CARGO_TARGET_DIR)'
endif

# Linked here, since Cargo's shared libraries hide C++ symbols.
$(OUT)/$(SONAME): $(ARCHIVE) $(exports)
	mkdir -p $(@D)
	$(CXX) $(LDFLAGS) -o $@ $(as_library) $(SYSTEM_LIBS)

# A module finds the library by its place under DATADIR.
link_module = $(as_module) -fPIC $(warnings) -Iffi/include $(CPPFLAGS) $(LDFLAGS) -o $@ $< $(OUT)/$(SONAME) \
	-Wl,-rpath,'$(origin)/$(shell $(path) '$(LIBDIR)' '$(DATADIR)/host')'

$(OUT)/singular/recurra_module.so: plugins/singular/module.cpp $(wildcard plugins/singular/*.hpp plugins/*.h) \
		ffi/include/recurra.hpp | $(OUT)/$(SONAME)
	mkdir -p $(@D)
	$(CXX) -std=c++17 $(CXXFLAGS) $(singular_flags) $(link_module)

$(OUT)/gp/recurra_gp.so: plugins/gp/shim.c $(wildcard plugins/*.h) ffi/include/recurra.h | $(OUT)/$(SONAME)
	mkdir -p $(@D)
	$(CC) $(CFLAGS) $(link_module)

# Installs the file $(1) as $(2), with this installation's paths filled in.
escape = $(subst |,\|,$(subst &,\&,$(1)))
fill = sed $(foreach name,BINDIR LIBDIR INCLUDEDIR DATADIR VERSION SONAME SHARED LOADED SYSTEM_LIBS, \
	-e 's|@$(name)@|$(call escape,$($(name)))|g') $(1) > $(2) && chmod 644 $(2)

install: all
	umask 022; mkdir -p '$(DESTDIR)$(BINDIR)' '$(DESTDIR)$(INCLUDEDIR)' $(foreach host,$(hosts),'$(DESTDIR)$(DATADIR)/$(host)') \
		$(foreach folder,$(sort $(dir $(packages))),'$(DESTDIR)$(LIBDIR)/$(folder)')
	install -m 755 $(profile)/recurra '$(DESTDIR)$(BINDIR)/recurra'
	install -m 644 ffi/include/recurra.h ffi/include/recurra.hpp '$(DESTDIR)$(INCLUDEDIR)'
	install -m 644 $(ARCHIVE) '$(DESTDIR)$(LIBDIR)/librecurra.a'
	install -m 755 $(OUT)/$(SONAME) '$(DESTDIR)$(LIBDIR)/$(SHARED)'
	ln -sf $(SHARED) '$(DESTDIR)$(LIBDIR)/$(SONAME)'
	ln -sf $(SONAME) '$(DESTDIR)$(LIBDIR)/$(LINKED)'
	@for file in $(packages); do $(call fill,ffi/package/$${file##*/},'$(DESTDIR)$(LIBDIR)'/$$file) || exit; done
	@for file in $(scripts); do $(call fill,plugins/$$file,'$(DESTDIR)$(DATADIR)'/$$file) || exit; done
	@for file in $(modules); do install -m 755 $(OUT)/$$file '$(DESTDIR)$(DATADIR)'/$$file || exit; done

uninstall:
	rm -f '$(DESTDIR)$(BINDIR)/recurra' $(foreach file,recurra.h recurra.hpp,'$(DESTDIR)$(INCLUDEDIR)/$(file)')
	rm -f $(foreach file,librecurra.a $(LINKED) $(SONAME) $(SHARED) $(packages),'$(DESTDIR)$(LIBDIR)/$(file)')
	rm -f $(foreach file,$(scripts) singular/recurra_module.so gp/recurra_gp.so,'$(DESTDIR)$(DATADIR)/$(file)')
	rmdir $(foreach host,$(hosts) /,'$(DESTDIR)$(DATADIR)/$(host)') '$(DESTDIR)$(LIBDIR)/cmake/recurra' 2>/dev/null || true
