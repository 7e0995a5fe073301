# One static library per layer, each of which also compiles as one unity file. A layer depends only on earlier ones.
subdir('base')
subdir('fabric')
subdir('collectives')
subdir('formats')
subdir('bgdl')
subdir('dht')
subdir('gdi')
subdir('api')
