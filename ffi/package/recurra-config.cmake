# find_package(recurra) gives the targets recurra::recurra (shared) and recurra::static.
if(NOT TARGET recurra::recurra)
  add_library(recurra::recurra SHARED IMPORTED)
  set_target_properties(recurra::recurra PROPERTIES
    IMPORTED_LOCATION "@LIBDIR@/@SHARED@"
    IMPORTED_SONAME "@LOADED@"
    INTERFACE_INCLUDE_DIRECTORIES "@INCLUDEDIR@")

  add_library(recurra::static STATIC IMPORTED)
  string(REPLACE " " ";" recurra_system_libraries "@SYSTEM_LIBS@")
  set_target_properties(recurra::static PROPERTIES
    IMPORTED_LOCATION "@LIBDIR@/librecurra.a"
    INTERFACE_INCLUDE_DIRECTORIES "@INCLUDEDIR@"
    INTERFACE_LINK_LIBRARIES "${recurra_system_libraries}")
endif()
