//! The installed library, used as its users use it. One binary, so that it is installed once.

mod harness;
mod installation;
mod loading;
mod manual;
mod packaging;
mod plugins;
mod release;
