# gier: --set wdith=2
width × 3
