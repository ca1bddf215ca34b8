# Programs that use the library, and tests of what they print.

# hnf_consumer(NAME SOURCE LIBRARY...): a program in strict C99 or C++17.
function(hnf_consumer name source)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE ${ARGN})
  target_compile_options(${name} PRIVATE -Wall -Wextra -Werror)
  set_target_properties(${name} PROPERTIES
    C_STANDARD 99 C_EXTENSIONS OFF CXX_STANDARD 17 CXX_EXTENSIONS OFF NO_SYSTEM_FROM_IMPORTED ON)
endfunction()

# hnf_expect(NAME TEXT ARGUMENT...): the program must succeed, and print exactly TEXT.
function(hnf_expect name text)
  file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/${name}.expected" "${text}")
  add_test(NAME ${name} COMMAND sh -c "\"$@\" > ${name}.printed && diff ${name}.expected ${name}.printed"
    sh $<TARGET_FILE:${name}> ${ARGN})
endfunction()
