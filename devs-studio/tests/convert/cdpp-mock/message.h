// The skeletons use the messages only by reference, and atomic.h names them.
#pragma once
