# The lexer and parser that ANTLR generates. PrismParser.g4 imports the other parser grammars.
file(GLOB grammars CONFIGURE_DEPENDS *.g4)
set(folder ${CMAKE_CURRENT_BINARY_DIR}/generated)
set(sources ${folder}/PrismLexer.cpp ${folder}/PrismParser.cpp)
add_custom_command(
  OUTPUT ${sources} ${folder}/PrismLexer.h ${folder}/PrismParser.h
  COMMAND ${ANTLR4_PROGRAM} -Dlanguage=Cpp -Werror -no-listener -package parapet::grammar -o ${folder} PrismLexer.g4
          PrismParser.g4
  DEPENDS ${grammars}
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  COMMENT "Generating the parser")

# clang-tidy 14 cannot parse this header of the runtime, which nothing uses. It reads a copy with that one emptied.
set(headers ${CMAKE_CURRENT_BINARY_DIR}/runtime)
file(COPY ${ANTLR4_INCLUDE_DIR}/ DESTINATION ${headers} PATTERN InterpreterDataReader.h EXCLUDE)
file(CONFIGURE OUTPUT ${headers}/misc/InterpreterDataReader.h CONTENT "")

add_library(parapet_grammar STATIC ${sources})
target_include_directories(parapet_grammar SYSTEM PUBLIC $<BUILD_INTERFACE:${folder}> $<BUILD_INTERFACE:${headers}>)
target_compile_options(parapet_grammar PRIVATE -fno-char8_t -w)
target_link_libraries(parapet_grammar PUBLIC Parapet::antlr)
