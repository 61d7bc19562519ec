"""Excel through xlwings, and LibreOffice Calc: conversion, build and install. No mechanics."""
