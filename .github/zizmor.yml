# The actions of GitHub and of PyPA may be named by their release. Any other needs a hash.
rules:
  unpinned-uses:
    config:
      policies:
        actions/*: ref-pin
        pypa/*: ref-pin
