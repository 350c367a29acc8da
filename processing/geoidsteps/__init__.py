"""The steps of the Stokes-Helmert chain, each as an algorithm."""
