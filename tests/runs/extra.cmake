# Some of the most cluttered BARN worlds. One that is failed brings the mean under the limit.
add_test(NAME clutter COMMAND /usr/bin/python3 -B ${PROJECT_SOURCE_DIR}/bench/barn.py $<TARGET_FILE:wend>
                              --worlds 163,245,282,288,294,299 --least 0.45)
