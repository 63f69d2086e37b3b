if(TARGET wend-from-sdf)
  add_dependencies(test_worlds wend-from-sdf)
endif()
