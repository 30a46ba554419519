name = :ada.name
name << "!"
