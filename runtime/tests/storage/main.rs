//! Tests of sites, files and locks through the library's public interface.

mod accounts;
mod backups;
mod contract;
mod damage;
mod directories;
mod fetching;
mod files;
mod fixture;
mod indexes;
mod limits;
mod locks;
mod processes;
mod sites;
