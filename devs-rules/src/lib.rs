//! The structural rules of coupled DEVS models.
