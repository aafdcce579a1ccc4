# Chooses the GPU architectures to compile for, each of which takes a few seconds more.
#   supported   what `nvcc --list-gpu-code` printed
#   present     the compute capabilities that nvidia-smi printed
#   for_all     whether the build is for other machines
# The newest also gets PTX, which the driver compiles for any later GPU.
function(isogon_choose_architectures supported present for_all result)
  set(oldest 70)
  string(REGEX MATCHALL "[0-9]+" supported "${supported}")
  list(SORT supported COMPARE NATURAL)
  string(REGEX MATCHALL "[0-9]+[.][0-9]" wanted "${present}")
  list(TRANSFORM wanted REPLACE "[.]" "")
  if(for_all)
    set(wanted 70 75 80 86 89 90 100 120)
  endif()
  set(chosen "")
  foreach(attempt IN ITEMS "${wanted}" "70;75;80;90")  # With none in sight, as on a login node: V100, T4, A100, H100.
    foreach(architecture IN LISTS supported)
      if(architecture GREATER_EQUAL oldest AND architecture IN_LIST attempt)
        list(APPEND chosen ${architecture}-real)
      endif()
    endforeach()
    if(chosen)
      break()
    endif()
  endforeach()
  list(REMOVE_DUPLICATES chosen)
  list(TRANSFORM chosen REPLACE "-real" "" AT -1)
  set(${result} ${chosen} PARENT_SCOPE)
endfunction()
