#pragma once

#include "IpDebug.hpp"
#include "IpTypes.hpp"

namespace Ipopt {

template <class T>
class SmartPtr;

/// The base of whatever a SmartPtr owns. The count is in the object, so a raw pointer can become an owner again.
class IPOPTLIB_EXPORT ReferencedObject {
 public:
  ReferencedObject() = default;
  ReferencedObject(const ReferencedObject& /*other*/) {}
  ReferencedObject& operator=(const ReferencedObject& /*other*/) { return *this; }
  virtual ~ReferencedObject() = default;

  Index ReferenceCount() const { return references_; }

 private:
  template <class T>
  friend class SmartPtr;

  void Retain() const { ++references_; }
  void Release() const;

  mutable Index references_ = 0;
};

}  // namespace Ipopt
