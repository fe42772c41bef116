#pragma once

#include <cstddef>
#include <functional>
#include <type_traits>
#include <utility>

#include "IpReferenced.hpp"

namespace Ipopt {

/// Shares the ownership of a ReferencedObject. Programs rely on the implicit conversions.
template <class T>
class SmartPtr {
 public:
  SmartPtr() = default;

  SmartPtr(T* object) : object_(object) {  // NOLINT(google-explicit-constructor)
    if (object_ != nullptr) static_cast<const ReferencedObject*>(object_)->Retain();
  }

  SmartPtr(const SmartPtr& other) : SmartPtr(other.object_) {}

  template <class U, class = typename std::enable_if<std::is_convertible<U*, T*>::value>::type>
  SmartPtr(const SmartPtr<U>& other) : SmartPtr(other.operator->()) {}  // NOLINT(google-explicit-constructor)

  ~SmartPtr() {
    if (object_ != nullptr) static_cast<const ReferencedObject*>(object_)->Release();
  }

  SmartPtr& operator=(SmartPtr other) {
    std::swap(object_, other.object_);
    return *this;
  }

  T* operator->() const { return object_; }
  T& operator*() const { return *object_; }

 private:
  T* object_ = nullptr;
};

template <class T>
T* GetRawPtr(const SmartPtr<T>& pointer) {
  return pointer.operator->();
}

template <class T>
SmartPtr<const T> ConstPtr(const SmartPtr<T>& pointer) {
  return pointer;
}

template <class T>
bool IsValid(const SmartPtr<T>& pointer) {
  return GetRawPtr(pointer) != nullptr;
}

template <class T>
bool IsNull(const SmartPtr<T>& pointer) {
  return !IsValid(pointer);
}

template <class T, class U>
bool operator==(const SmartPtr<T>& left, const SmartPtr<U>& right) {
  return GetRawPtr(left) == GetRawPtr(right);
}

template <class T, class U>
bool operator==(const SmartPtr<T>& left, U* right) {
  return GetRawPtr(left) == right;
}

template <class T, class U>
bool operator==(T* left, const SmartPtr<U>& right) {
  return left == GetRawPtr(right);
}

template <class T, class U>
bool operator!=(const SmartPtr<T>& left, const SmartPtr<U>& right) {
  return !(left == right);
}

template <class T, class U>
bool operator!=(const SmartPtr<T>& left, U* right) {
  return !(left == right);
}

template <class T, class U>
bool operator!=(T* left, const SmartPtr<U>& right) {
  return !(left == right);
}

template <class T>
bool operator<(const SmartPtr<T>& left, const SmartPtr<T>& right) {
  return std::less<T*>()(GetRawPtr(left), GetRawPtr(right));
}

}  // namespace Ipopt
